using System.Reflection;

namespace StreamAverager.Boxes;

/// <summary>The boxes that come with the program.</summary>
internal static class BuiltInBoxes
{
    public static Assembly Assembly => typeof(BuiltInBoxes).Assembly;

    public static BoxCatalog Catalog { get; } = new(Assembly);
}
