namespace StreamAverager.Tests;

/// <summary>Stands in the results for the browser tests where they were not built, and fails in CI.</summary>
public class NoBrowserTests
{
    [Test]
    public void The_browser_tests_are_built() =>
        Places.Missing("Set BROWSER_TESTS=true to download Playwright and build the browser tests.");
}
