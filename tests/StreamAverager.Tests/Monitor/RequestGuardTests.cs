using System.Net;
using System.Net.Http.Headers;
using Microsoft.AspNetCore.Http;
using StreamAverager.Monitor;

namespace StreamAverager.Tests;

public sealed class RequestGuardTests
{
    private const string Token = "a-token-only-for-this-test";

    [TestCase("Host", "elsewhere.invalid")]
    [TestCase("Host", "localhost.elsewhere.invalid")]
    [TestCase("Origin", "http://elsewhere.invalid")]
    [TestCase("Origin", "http://127.0.0.1:1")]
    [TestCase("Origin", "null")]
    public async Task A_foreign_host_or_origin_is_refused_and_resets_nothing(string header, string value)
    {
        using var folder = new TempFolder();
        await using var node = await MonitoredNode.StartAsync(folder.Root);
        using var request = new HttpRequestMessage(HttpMethod.Post, "/api/reset") { Headers = { { header, value } } };

        Assert.That((await node.Http.SendAsync(request)).StatusCode, Is.EqualTo(HttpStatusCode.Forbidden));
        Assert.That((await node.Http.GetAsync("/api/reset")).StatusCode, Is.EqualTo(HttpStatusCode.MethodNotAllowed));
        Assert.That((int)(await node.GetAsync("/api/status"))["resets"]!, Is.Zero);
    }

    [Test]
    public async Task Everything_but_the_health_check_needs_the_token_which_is_never_logged()
    {
        using var folder = new TempFolder();
        using var network = new TestNetwork();
        var graph = folder.Write("graph.yaml", TestGraph.Yaml(MonitoredNode.Graph));
        using var node = new Child(
            folder, network, Child.Dotnet, [Child.Assembly, "run", graph, "--monitor", "0"], (MonitorSettings.TokenVariable, Token));
        using var http = new HttpClient(new HttpClientHandler { UseProxy = false });
        http.BaseAddress = await MonitoredNode.AddressOfAsync(node);
        var basic = Convert.ToBase64String(System.Text.Encoding.ASCII.GetBytes($"anyone:{Token}"));

        Assert.That(await http.GetStringAsync("/healthz"), Is.EqualTo("ok\n"));
        foreach (var path in new[] { "/", "/api/status", "/metrics" })
        {
            Assert.That(await AskAsync(path, null), Is.EqualTo(HttpStatusCode.Unauthorized));
            Assert.That(await AskAsync(path, $"Bearer {Token[..^1]}"), Is.EqualTo(HttpStatusCode.Unauthorized));
            Assert.That(await AskAsync(path, $"Bearer {Token}"), Is.EqualTo(HttpStatusCode.OK));
            Assert.That(await AskAsync(path, $"Basic {basic}"), Is.EqualTo(HttpStatusCode.OK));
        }

        node.Signal("TERM");
        Assert.That(await node.ExitCodeAsync(), Is.Zero);
        Assert.That(node.Out + node.Error, Does.Not.Contain(Token[..^1]));

        async Task<HttpStatusCode> AskAsync(string path, string? authorization)
        {
            using var request = new HttpRequestMessage(HttpMethod.Get, path);
            request.Headers.Authorization = authorization is null ? null : AuthenticationHeaderValue.Parse(authorization);
            using var response = await http.SendAsync(request);
            Assert.That(response.Headers.GetValues("Content-Security-Policy").Single(), Does.StartWith("default-src 'none'"));
            return response.StatusCode;
        }
    }

    [TestCase(null, MonitorSettings.TokenVariable)]
    [TestCase("short", "at least 16")]
    public void Listening_beyond_loopback_needs_a_good_token(string? token, string hint) =>
        Assert.That(() => new MonitorSettings(new(IPAddress.Any, 0), token), Throws.TypeOf<InputException>().With.Message.Contains(hint));

    [TestCase("192.0.2.7:8642", null)]
    [TestCase("elsewhere.invalid:8642", 403)]
    public void Beyond_loopback_an_address_will_do_as_the_host_but_a_strange_name_will_not(string host, int? status)
    {
        var request = new DefaultHttpContext().Request;
        (request.Host, request.Headers.Authorization) = (new HostString(host), $"Bearer {Token}");

        Assert.That(new RequestGuard(new MonitorSettings(new(IPAddress.Any, 0), Token)).Check(request)?.Status, Is.EqualTo(status));
    }

    [TestCase(null, "127.0.0.1:8642")]
    [TestCase("9000", "127.0.0.1:9000")]
    [TestCase(":9000", "127.0.0.1:9000")]
    [TestCase("localhost", "127.0.0.1:8642")]
    [TestCase("0.0.0.0:1", "0.0.0.0:1")]
    [TestCase("[::1]:9000", "[::1]:9000")]
    public void An_address_may_leave_out_its_host_or_its_port(string? text, string expected) =>
        Assert.That(MonitorAddress.Parse(text)?.ToString(), Is.EqualTo(expected));

    [TestCase("graph.yaml")]
    [TestCase("70000")]
    [TestCase("localhost:http")]
    public async Task Anything_else_is_no_address(string text)
    {
        var call = await Call.RunAsync("run", "--monitor", text);

        Assert.That(call.ExitCode, Is.EqualTo(2));
        Assert.That(call.Error, Does.Contain($"not '{text}'. Put the graph before it."));
    }
}
