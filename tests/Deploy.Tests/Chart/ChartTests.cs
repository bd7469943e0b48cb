using System.Text.Json;
using k8s.Models;
using Npgsql;
using static Coppice.Deploy.Tests.Chart.Manifests;

namespace Coppice.Deploy.Tests.Chart;

public sealed class ChartTests
{
    public static TheoryData<string> Values { get; } =
    [
        Trial,
        Production,
        $"{Trial} --set autoscaling.mode=keda,serviceMonitor.enabled=true,trial.storageClass=fast,worker.resources.limits.cpu=4",
        $"{Trial} --set autoscaling.mode=none,worker.replicas=0,ingress.enabled=true,ingress.host=coppice.example",
        $"{Production} --set autoscaling.mode=hpa,podSecurityContext.runAsUser=null,auth.existingSecret=",
    ];

    [Theory, MemberData(nameof(Values))]
    public async Task Helm_lints_it(string values)
    {
        var (exitCode, output) = await HelmAsync("lint --strict", values);
        Assert.True(exitCode == 0, output);
    }

    [Theory, MemberData(nameof(Values))]
    public async Task Every_selector_port_and_volume_names_something_that_exists(string values)
    {
        var chart = await RenderAsync(values);

        Assert.Distinct(chart.Objects.Select(item => (item.Kind, item.Name())));
        Assert.All(chart.Objects, item => Assert.Equal("work", item.Namespace()));
        Assert.All(chart.All<V1Deployment>(), set => Assert.Same(set.Spec.Template, PodOf(set.Spec.Selector.MatchLabels)));
        Assert.All(chart.All<V1StatefulSet>(), set => Assert.Same(set.Spec.Template, PodOf(set.Spec.Selector.MatchLabels)));
        Assert.Equal(2, chart.All<V1PodDisruptionBudget>().Select(budget => PodOf(budget.Spec.Selector.MatchLabels)).Distinct().Count());
        Assert.All(chart.All<V1Service>(), service => Assert.Equal(
            service.Spec.Ports.Single().TargetPort.Value, PodOf(service.Spec.Selector).Spec.Containers.Single().Ports.Single().Name));
        Assert.All(chart.All<V1Ingress>().Select(ingress => ingress.Spec.Rules.Single().Http.Paths.Single().Backend.Service), backend =>
            Assert.Equal(backend.Port.Name, chart.All<V1Service>().Single(service => service.Name() == backend.Name).Spec.Ports[0].Name));
        Assert.All(chart.All<V1Deployment>().Select(deployment => deployment.Spec.Template.Spec), pod =>
            Assert.Equal(pod.Volumes.Select(volume => volume.Name), pod.Containers.Single().VolumeMounts.Select(mount => mount.Name)));

        V1PodTemplateSpec PodOf(IDictionary<string, string> labels) =>
            Assert.Single(chart.Pods, pod => labels.All(pod.Metadata.Labels.Contains));
    }

    [Theory, MemberData(nameof(Values))]
    public async Task Every_pod_meets_the_restricted_standard_and_has_resources(string values) =>
        Assert.All((await RenderAsync(values)).Pods, AssertRestricted);

    [Fact]
    public async Task It_runs_this_version_as_the_images_user()
    {
        var chart = await RenderAsync(Trial);
        var identity = chart.Deployment("worker").Spec.Template.Spec.SecurityContext;

        Assert.Equal($"coppice:{Repository.Version}", chart.Container("worker").Image);
        Assert.Equal([$"{identity.RunAsUser}:{identity.RunAsGroup}"], Dockerfile.Instructions("USER"));
    }

    [Fact]
    public async Task No_two_installs_share_a_key_or_a_password()
    {
        string[] secrets = [.. (await RenderAsync(Trial)).Secrets.Values, .. (await RenderAsync(Trial)).Secrets.Values];

        Assert.Equal(10, secrets.Distinct().Count());
        Assert.All(secrets, secret => Assert.InRange(secret.Length, 32, 200));
    }

    [Fact]
    public async Task With_existing_secrets_and_servers_it_makes_none_and_gives_workers_no_key_that_writes()
    {
        var chart = await RenderAsync(Production);

        Assert.Empty(chart.All<V1Secret>());
        Assert.Empty(chart.All<V1StatefulSet>());
        Assert.Equal(["db/secret", "broker/uri", "keys/prometheus"], SecretsOf("worker"));
        Assert.Equal(["db/secret", "broker/uri", "keys/prometheus", "keys/current", "keys/previous"], SecretsOf("scheduler"));
        Assert.Equal(SslMode.VerifyFull, new NpgsqlConnectionStringBuilder(chart.Container("worker").Env[0].Value).SslMode);
        Assert.Contains(chart.Container("worker").Env, variable => variable is { Name: "Coppice__MaxQueuedJobs", Value: "5000000" });

        IEnumerable<string> SecretsOf(string role) => chart.Container(role).Env.Select(variable => variable.ValueFrom?.SecretKeyRef)
            .OfType<V1SecretKeySelector>().Select(entry => $"{entry.Name}/{entry.Key}");
    }

    [Fact]
    public async Task The_trial_servers_are_set_up_with_what_Coppice_signs_in_with()
    {
        var chart = await RenderAsync($"{Trial} --set postgres.user=owner,postgres.database=covers");
        var (coppice, postgres, rabbit) = (chart.Variables("worker"), chart.Variables("postgres"), chart.Variables("rabbitmq"));
        var database = new NpgsqlConnectionStringBuilder(coppice["ConnectionStrings__Postgres"]);
        var broker = new Uri(coppice["ConnectionStrings__RabbitMq"]);

        Assert.Equal((postgres["POSTGRES_DB"], postgres["POSTGRES_USER"]), (database.Database, database.Username));
        Assert.Equal(postgres["POSTGRES_PASSWORD"], coppice["PGPASSWORD"]);
        Assert.Equal($"{rabbit["RABBITMQ_DEFAULT_USER"]}:{rabbit["RABBITMQ_DEFAULT_PASS"]}", broker.UserInfo);
        Assert.Superset(
            new HashSet<string> { $"{database.Host}:{database.Port}", broker.Authority },
            chart.All<V1Service>().Select(service => $"{service.Name()}.work.svc:{service.Spec.Ports[0].Port}").ToHashSet());
    }

    [Theory]
    [InlineData("2", 2)]
    [InlineData("500m", 1)]
    [InlineData("2500m", 3)]
    [InlineData("1.5", 2)]
    public async Task Where_there_is_KEDA_it_scales_from_zero_by_the_slots_that_the_CPU_limit_gives(string limit, int slots)
    {
        var chart = await RenderAsync($"{Trial} {WithKeda} --set worker.resources.limits.cpu={limit},worker.resources.requests.cpu={limit}");
        var scaler = chart.Custom<ScaledObject>();

        Assert.Empty(chart.All<V2HorizontalPodAutoscaler>());
        Assert.Null(chart.Deployment("worker").Spec.Replicas);
        Assert.Equal((chart.Deployment("worker").Name(), 0), (scaler.ScaleTargetRef.Name, scaler.MinReplicaCount));
        Assert.Equal(chart.All<CustomResource<TriggerAuthentication>>().Single().Name(), scaler.Triggers.Single().AuthenticationRef.Name);
        Assert.Equal($"{slots}", chart.Variables("worker")["Coppice__WorkerSlots"]);
        Assert.Equal($"{slots}", scaler.Triggers.Single().Metadata.TargetQueryValue);
    }

    [Fact]
    public async Task The_HPA_lets_KEDA_have_the_workers_before_an_upgrade_has_deleted_it()
    {
        var scaler = Assert.Single((await RenderAsync(Trial)).All<V2HorizontalPodAutoscaler>());

        Assert.Equal("false", scaler.GetAnnotation("validations.keda.sh/hpa-ownership"));
    }

    [Fact]
    public async Task Where_there_is_no_KEDA_an_HPA_keeps_at_least_one_worker()
    {
        var chart = await RenderAsync(Trial);
        var scaler = Assert.Single(chart.All<V2HorizontalPodAutoscaler>()).Spec;

        Assert.Empty(chart.All<CustomResource<ScaledObject>>());
        Assert.Equal((chart.Deployment("worker").Name(), 1), (scaler.ScaleTargetRef.Name, scaler.MinReplicas));
    }

    [Fact]
    public async Task The_monitor_finds_schedulers_and_workers()
    {
        var chart = await RenderAsync(Production);
        var monitor = Assert.Single(chart.All<CustomResource<ServiceMonitor>>());

        Assert.Equal("monitoring", monitor.GetLabel("release"));
        Assert.Equal(["demo-coppice-scheduler", "demo-coppice-worker"], chart.All<V1Service>()
            .Where(service => monitor.Spec.Selector.MatchLabels.All(service.Labels().Contains))
            .Where(service => service.Spec.Ports[0].Name == monitor.Spec.Endpoints[0].Port).Select(service => service.Name()).Order());
    }

    [Theory]
    [InlineData("", "postgres.host")]
    [InlineData($"{Production} {Trial}", "trial.enabled brings its own servers")]
    [InlineData($"{Trial} --set worker.replica=3", "replica")]
    [InlineData($"{Trial} --set-json auth.keys=[]", "keys")]
    [InlineData($"{Trial} --set settings.Coppice__AllowOpen=true", "Coppice__AllowOpen cannot be set")]
    [InlineData($"{Trial} --set scheduler.extraEnv[0].name=COPPICE__APIKEYS__0", "COPPICE__APIKEYS__0 cannot be set")]
    [InlineData($"{Trial} --set worker.resources.limits.cpu=null", "cpu")]
    [InlineData($"{Trial} --set worker.terminationGracePeriodSeconds=5", "terminationGracePeriodSeconds")]
    [InlineData($"{Trial} --set autoscaling.minReplicas=30", "above autoscaling.maxReplicas")]
    [InlineData($"{Trial} --set ingress.enabled=true", "ingress.host")]
    public async Task It_refuses_values_that_are_missing_misspelled_or_unsafe(string values, string complaint)
    {
        var (exitCode, output) = await HelmAsync("template demo", values);

        Assert.NotEqual(0, exitCode);
        Assert.Contains(complaint, output, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("spec: { template: { spec: { containers: [{ name: a, imgae: b }] } } }")]
    [InlineData("metadata: { labels: { number: 1 } }")]
    public void The_parser_itself_refuses_a_misspelled_field_or_a_wrong_type(string yaml) =>
        Assert.Throws<JsonException>(() => new Manifests($"apiVersion: apps/v1\nkind: Deployment\n{yaml}"));

    private static void AssertRestricted(V1PodTemplateSpec pod)
    {
        var container = Assert.Single(pod.Spec.Containers);
        Assert.True(pod.Spec.SecurityContext.RunAsNonRoot);
        Assert.Equal("RuntimeDefault", pod.Spec.SecurityContext.SeccompProfile.Type);
        Assert.False(pod.Spec.AutomountServiceAccountToken);
        Assert.False(container.SecurityContext.AllowPrivilegeEscalation);
        Assert.True(container.SecurityContext.ReadOnlyRootFilesystem);
        Assert.Equal(["ALL"], container.SecurityContext.Capabilities.Drop);
        Assert.Contains(container.VolumeMounts, mount => mount.MountPath == "/tmp");
        Assert.Contains("cpu", container.Resources.Requests);
        Assert.Contains("memory", container.Resources.Limits);
    }
}
