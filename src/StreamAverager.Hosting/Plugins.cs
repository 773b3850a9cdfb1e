using System.Reflection;
using StreamAverager.Boxes;

namespace StreamAverager.Hosting;

/// <summary>Boxes from other assemblies. Only the host can name one, so a graph file alone never loads code.</summary>
public static class Plugins
{
    /// <summary>The built-in boxes and those of the plug-ins.</summary>
    /// <exception cref="InputException">A file is not a plug-in.</exception>
    public static BoxCatalog Catalog(IReadOnlyList<string>? paths) =>
        paths is null or [] ? BuiltInBoxes.Catalog : new BoxCatalog(paths.Select(Load).Distinct().Prepend(BuiltInBoxes.Assembly));

    private static Assembly Load(string path)
    {
        Files.OpenInput(path).Dispose();
        try
        {
            var assembly = Assembly.LoadFrom(Path.GetFullPath(path));
            return new BoxCatalog(assembly).Names.Any()
                ? assembly
                : throw new InputException($"{path} has no box. A box is a BoxSettings record with a [BoxType] attribute.");
        }
        catch (BadImageFormatException error)
        {
            throw new InputException($"{path} is not a .NET assembly. Name the DLL that the plug-in's build made.", error);
        }
        catch (Exception error) when (error is ReflectionTypeLoadException or TypeLoadException or IOException)
        {
            var cause = (error as ReflectionTypeLoadException)?.LoaderExceptions.FirstOrDefault() ?? error;
            throw new InputException(
                $"{path} cannot be loaded. Keep the libraries that it needs beside it, and build it for this version. {cause.Message}",
                error);
        }
    }
}
