using Coppice.Testing.Processes;

namespace Coppice.Testing.Servers;

/// <summary>A file system of our own, in memory, which can be made full without filling anything. Mounting it needs root or sudo.</summary>
internal sealed class SmallDisk(string folder) : IAsyncDisposable
{
    /// <summary>Only what is written takes memory.</summary>
    private const string RoomySize = "size=6g";

    /// <summary>Mounts it over a folder that exists.</summary>
    public static async Task<SmallDisk> MountAsync(string folder)
    {
        await AsRootAsync("mount", "-t", "tmpfs", "-o", RoomySize, "tmpfs", folder);
        return new SmallDisk(folder);
    }

    /// <summary>Shrinks it to what it holds. That fails, and is tried again, if it has grown meanwhile.</summary>
    public Task FillAsync() => Wait.UntilAsync(async () =>
    {
        var drive = new DriveInfo(folder);
        try
        {
            await AsRootAsync("mount", "-o", $"remount,size={drive.TotalSize - drive.TotalFreeSpace}", folder);
            return true;
        }
        catch (InvalidOperationException)
        {
            return false;
        }
    });

    public Task FreeAsync() => AsRootAsync("mount", "-o", $"remount,{RoomySize}", folder);

    public async ValueTask DisposeAsync() => await AsRootAsync("umount", "--lazy", folder);

    private static Task<string> AsRootAsync(params string[] command) =>
        Environment.IsPrivilegedProcess ? Child.RunAsync(command[0], command[1..]) : Child.RunAsync("sudo", ["-n", .. command]);
}
