using System.Reflection;

namespace StreamAverager.Boxes;

/// <summary>The boxes that come with the program.</summary>
public static class BuiltInBoxes
{
    /// <summary>To make a catalog with plug-ins.</summary>
    public static Assembly Assembly => typeof(BuiltInBoxes).Assembly;

    /// <summary>These boxes alone.</summary>
    public static BoxCatalog Catalog { get; } = new(Assembly);
}
