using Coppice.Cli.Options;
using Coppice.Formats;
using Coppice.Formats.Reading;

namespace Coppice.Cli.Local;

/// <summary><c>coppice inspect</c></summary>
internal sealed class InspectCommand : CoppiceCommand
{
    public InspectCommand(Terminal terminal)
        : base(
            "inspect",
            "Show how a file is understood: its format, columns, sites, weights and warnings.",
            "coppice inspect examples/wind-farm.csv",
            "coppice inspect examples/roads.csv --nodes examples/junctions.csv")
    {
        var file = AddArgument<string>("FILE", InputOptions.FileHelp);
        var inputOptions = new InputOptions(this);
        SetAction(parsed =>
        {
            string path = parsed.GetRequiredValue(file);
            var options = inputOptions.Read(parsed, terminal);
            var (instance, notes) = Files.Read(terminal, path, (stream, name) => InstanceReader.Inspect(stream, name, options));
            terminal.Print(Files.NameOf(path));
            terminal.Print();
            foreach (var (label, text) in notes.OrderBy(note => note.Label != "Format").Concat(InstanceFacts.Of(instance)))
                terminal.Print($"  {label,-13} {text}");
            if (instance.Warnings.Count > 0)
                terminal.Print();
            foreach (string warning in instance.Warnings)
                terminal.Print($"Warning: {warning}");
            return ExitCode.Done;
        });
    }
}
