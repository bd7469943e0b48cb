using Coppice.Persistence;
using OpenTelemetry.Exporter;

namespace Coppice.Cli.Servers;

/// <summary>
/// The OTLP settings of one signal. An exporter that is added by itself reads only the variables that all signals share, so those
/// of its own signal, such as <c>OTEL_EXPORTER_OTLP_TRACES_ENDPOINT</c>, are laid over them here.
/// </summary>
/// <param name="signal">TRACES, METRICS or LOGS.</param>
internal sealed class OtlpSignal(IConfiguration settings, string signal)
{
    public bool IsExported =>
        (Own("ENDPOINT") is not null || !string.IsNullOrEmpty(settings["OTEL_EXPORTER_OTLP_ENDPOINT"]))
            && settings[$"OTEL_{signal}_EXPORTER"] != "none";

    /// <exception cref="SetupException">A value is malformed.</exception>
    public void Configure(OtlpExporterOptions exporter)
    {
        if (Own("PROTOCOL") is { } protocol)
        {
            exporter.Protocol = protocol switch
            {
                "grpc" => OtlpExportProtocol.Grpc,
                "http/protobuf" => OtlpExportProtocol.HttpProtobuf,
                _ => throw Malformed("PROTOCOL", "grpc or http/protobuf"),
            };
        }
        if (Own("ENDPOINT") is { } endpoint)
        {
            bool isUrl = Uri.TryCreate(endpoint, UriKind.Absolute, out var url) && url.Scheme is "http" or "https";
            exporter.Endpoint = isUrl ? url! : throw Malformed("ENDPOINT", "an http or https URL");
        }
        if (Own("HEADERS") is { } headers)
            exporter.Headers = headers;
        if (Own("TIMEOUT") is { } timeout)
            exporter.TimeoutMilliseconds = int.TryParse(timeout, out int limit) ? limit : throw Malformed("TIMEOUT", "a number of milliseconds");
    }

    private string? Own(string name) => settings[$"OTEL_EXPORTER_OTLP_{signal}_{name}"] is { Length: > 0 } value ? value : null;

    private SetupException Malformed(string name, string wanted) => new($"OTEL_EXPORTER_OTLP_{signal}_{name} must be {wanted}.");
}
