using System.Reflection;
using System.Text;
using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.Json.Serialization;
using k8s;
using k8s.Models;

namespace Coppice.Deploy.Tests.Chart;

/// <summary>The chart as real Helm renders it, parsed so that an unknown field, a repeated key or a wrong type is an error.</summary>
internal sealed class Manifests
{
    public const string Trial = "--set trial.enabled=true";
    public const string Production = "--values tests/Deploy.Tests/Chart/production.yaml";
    public const string WithKeda = "--api-versions keda.sh/v1alpha1";

    private static readonly JsonSerializerOptions Strict = new()
    {
        PropertyNamingPolicy = JsonNamingPolicy.CamelCase,
        UnmappedMemberHandling = JsonUnmappedMemberHandling.Disallow,
        RespectRequiredConstructorParameters = true,
    };

    private static readonly Dictionary<string, Type> Kinds = new(
        from type in typeof(V1Pod).Assembly.GetExportedTypes()
        let entity = type.GetCustomAttribute<KubernetesEntityAttribute>()
        where entity is not null
        select KeyValuePair.Create($"{entity.Group}/{entity.ApiVersion}/{entity.Kind}".TrimStart('/'), type))
    {
        ["keda.sh/v1alpha1/ScaledObject"] = typeof(CustomResource<ScaledObject>),
        ["keda.sh/v1alpha1/TriggerAuthentication"] = typeof(CustomResource<TriggerAuthentication>),
        ["monitoring.coreos.com/v1/ServiceMonitor"] = typeof(CustomResource<ServiceMonitor>),
    };

    private static readonly string Helm = File.Exists(Repository.PathOf("artifacts/tools/helm")) ? "artifacts/tools/helm" : "helm";

    public Manifests(string yaml)
    {
        Objects = [.. yaml.Split("\n---").Select(Yaml.Parse).OfType<JsonNode>().Select(document =>
            (IKubernetesObject<V1ObjectMeta>)document.Deserialize(Kinds[$"{document["apiVersion"]}/{document["kind"]}"], Strict)!)];
        Secrets = All<V1Secret>()
            .SelectMany(secret => secret.Data, (secret, entry) => ((secret.Name(), entry.Key), Encoding.UTF8.GetString(entry.Value)))
            .ToDictionary();
    }

    public IReadOnlyList<IKubernetesObject<V1ObjectMeta>> Objects { get; }

    /// <summary>The chart's own Secrets. A test adds those that an operator would have made.</summary>
    public Dictionary<(string Secret, string Key), string> Secrets { get; }

    public IEnumerable<V1PodTemplateSpec> Pods =>
        All<V1Deployment>().Select(deployment => deployment.Spec.Template).Concat(All<V1StatefulSet>().Select(set => set.Spec.Template));

    /// <param name="command">Such as <c>lint</c>; neither it nor <c>template</c> calls a cluster.</param>
    public static Task<(int ExitCode, string Output)> HelmAsync(string command, string options) => Shell.InRepository.TryAsync(
        ["KUBECONFIG=/dev/null", Helm, .. $"{command} deploy/helm {options}".Split(' ', StringSplitOptions.RemoveEmptyEntries)]);

    public static async Task<Manifests> RenderAsync(string options)
    {
        var (exitCode, output) = await HelmAsync("template demo", $"--namespace work {options}");
        Assert.True(exitCode == 0, output);
        return new Manifests(output);
    }

    public IEnumerable<T> All<T>() => Objects.OfType<T>();

    public TSpec Custom<TSpec>() => Assert.Single(All<CustomResource<TSpec>>()).Spec;

    public V1Deployment Deployment(string role) => All<V1Deployment>().Single(deployment => deployment.Name() == $"demo-coppice-{role}");

    public V1Container Container(string name) => Pods.SelectMany(pod => pod.Spec.Containers).Single(container => container.Name == name);

    /// <summary>A container's environment, resolved as the kubelet would.</summary>
    public Dictionary<string, string> Variables(string container) =>
        Container(container).Env.ToDictionary(variable => variable.Name, variable => variable.ValueFrom switch
        {
            null => variable.Value,
            { SecretKeyRef: { } entry } => Secrets[(entry.Name, entry.Key)],
            { ResourceFieldRef: { Resource: "limits.cpu" or "limits.memory" } field } =>
                $"{Math.Ceiling(Container(container).Resources.Limits[field.Resource.Split('.')[1]].ToDecimal() / field.Divisor.ToDecimal())}",
            _ => throw new NotSupportedException($"The source of {variable.Name} is not known."),
        });
}
