using System.Text.Json.Nodes;
using Coppice.Contracts.Http;
using Coppice.Formats.Problems;
using Coppice.Formats.Reading;
using Coppice.Scheduler.Access;
using Microsoft.AspNetCore.OpenApi;
using Microsoft.OpenApi;

namespace Coppice.Scheduler.Routes;

/// <summary>What the OpenAPI document cannot learn from the routes' signatures.</summary>
internal static class OpenApiDetails
{
    public static void Configure(OpenApiOptions options) => options
        .AddDocumentTransformer((document, context, _) =>
        {
            document.Info = new OpenApiInfo
            {
                Title = "Coppice",
                Version = "1",
                Description = "Upload an instance, submit jobs that ask problems of it, and fetch their covers.",
            };
            string prefix = context.ApplicationServices.GetRequiredService<SchedulerOptions>().Prefix;
            document.Servers = prefix.Length == 0 ? [] : [new OpenApiServer { Url = prefix }];
            document.AddComponent(KeyAuthentication.Name,
                (IOpenApiSecurityScheme)new OpenApiSecurityScheme { Type = SecuritySchemeType.Http, Scheme = "bearer" });
            document.Security = [new() { [new OpenApiSecuritySchemeReference(KeyAuthentication.Name, document)] = [] }];
            return Task.CompletedTask;
        })
        .AddOperationTransformer((operation, context, _) =>
        {
            if (operation.RequestBody?.Content is { Count: > 1 } content)
                content.Remove("*/*");
            if (context.Description.HttpMethod == HttpMethods.Post)
                Add(operation, Api.IdempotencyHeader, ParameterLocation.Header,
                    "Makes a resend safe. The same key with another request is refused.");
            if (context.Description.RelativePath?.TrimEnd('/').EndsWith("instances", StringComparison.Ordinal) == true)
                Array.ForEach(ReadOption.All, option => Add(operation, option.Name, ParameterLocation.Query, option.Help));
            return Task.CompletedTask;
        })
        .AddSchemaTransformer((schema, _, _) =>
        {
            if (schema.Properties?.ContainsKey("problem") == true)
                schema.Properties["problem"] = ProblemSchema();
            return Task.CompletedTask;
        });

    private static void Add(OpenApiOperation operation, string name, ParameterLocation place, string help) =>
        (operation.Parameters ??= []).Add(
            new OpenApiParameter
            {
                Name = name,
                In = place,
                Description = help,
                Schema = new OpenApiSchema { Type = JsonSchemaType.String },
            });

    private static OpenApiSchema ProblemSchema() => new()
    {
        Type = JsonSchemaType.Object,
        Examples = [JsonNode.Parse("""{"shape": "path", "bounds": {"distance": 500}}""")!],
        Properties = ProblemOptionList.All.ToDictionary(option => option.Key, IOpenApiSchema (option) => new OpenApiSchema
        {
            // The two sets of flags have the same names, but for the combined one.
            Type = Enum.GetValues<JsonKinds>().Where(kind => kind != JsonKinds.Quantity && option.Kinds.HasFlag(kind))
                .Select(kind => Enum.Parse<JsonSchemaType>(kind.ToString())).Aggregate((all, type) => all | type),
            Description = option.ValueName.Contains('|') && !option.ValueName.Any(char.IsUpper) ? $"{option.ValueName}. {option.Help}" : option.Help,
        }),
    };
}
