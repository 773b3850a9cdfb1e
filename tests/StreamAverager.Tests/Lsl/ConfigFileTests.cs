namespace StreamAverager.Tests;

/// <summary>Files that liblsl reads otherwise than they were meant.</summary>
public class ConfigFileTests
{
    [TestCase("# our lab\n[lab]\nSessionID = lab1", "line 1, '# our lab'")]
    [TestCase("[lab]\nSessionID = lab0\nSessionID = lab1", "line 3")]
    [TestCase("[lab]\nSessionID = lab1\nKnownPeers =", "line 3")]
    [TestCase("\uFEFF[ports]\n[lab]\nSessionID = lab1", "byte order mark")]
    [TestCase("  [lab]\nSessionID = lab1", "line 1")]
    [TestCase("[lab]\n  ; a note\nSessionID = lab1", "line 2")]
    [TestCase("[lab]\nSessionID = lab1\n[multicast]\nResolveScope = Machine", "Write machine")]
    [TestCase("[lab]\nSessionID = lab1\n[ports]\nIPv6 = disable ; none here", "Write disable")]
    public void A_file_that_liblsl_drops_keeps_its_meaning_and_gets_one_warning(string text, string said)
    {
        var config = Load(text);

        Assert.That(config.SessionId, Is.EqualTo("lab1"));
        Assert.That(config.Warnings.Single(), Does.Contain("ignore this whole file").And.Contain(said));
    }

    [TestCase("[lab]\nSessionID = lab1 ; room 2", "to be 'lab1 ; room 2'")]
    [TestCase("[lab]\nKnownPeers = {a, b} ; ours", "empty. Write {a, b},")]
    [TestCase("[lab]\nKnownPeers = 192.0.2.2", "Write {192.0.2.2}")]
    [TestCase("[lab]\nsessionid = lab1", "spelt SessionID")]
    [TestCase("[Lab]\nSessionID = lab1", "under [lab]")]
    [TestCase("[ports]\nAllowRandomPorts = true", "Write 1")]
    public void A_line_that_liblsl_takes_differently_gets_one_warning(string text, string said) =>
        Assert.That(Load(text).Warnings.Single(), Does.Contain("line 2").And.Contain(said));

    [Test]
    public void What_follows_a_number_or_a_section_is_passed_over([Values("# ours", "; ours")] string comment)
    {
        var config = Load($"; note\r\n[ports] {comment}\r\nBasePort = 17000 {comment}\r\nAllowRandomPorts = 0 {comment}\r\n");

        Assert.That((config.BasePort, config.AllowRandomPorts, config.Warnings.Count), Is.EqualTo((17000, false, 0)));
    }

    private static LslConfig Load(string text)
    {
        using var folder = new TempFolder();
        return LslConfig.Load(folder.Write("lsl_api.cfg", text));
    }
}
