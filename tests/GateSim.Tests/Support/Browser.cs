using System.Collections.Concurrent;
using PuppeteerSharp;

namespace GateSim.Tests.Support;

/// <summary>A page in Chromium, away from its folder. On disposal it must have had no error and made no request.</summary>
internal sealed class Browser : IAsyncDisposable
{
    private readonly Scratch scratch = new();
    private readonly ConcurrentQueue<string> faults = new();
    private IBrowser chromium;

    public IPage Page { get; private set; }

    public static async Task<Browser> Open(string page, int width = 1400, bool runsScripts = true)
    {
        var browser = new Browser();
        await browser.Load(page, width, runsScripts);
        return browser;
    }

    public Task<T> Evaluate<T>(string expression) => Page.EvaluateExpressionAsync<T>(expression);

    /// <summary>The text that can be seen in each element that is shown.</summary>
    public Task<string[]> Texts(string selector) =>
        Page.EvaluateFunctionAsync<string[]>(
            "s => [...document.querySelectorAll(s)].filter(e => e.checkVisibility()).map(e => e.innerText)",
            selector
        );

    public async Task<string> Text(string selector) => string.Join('\n', await Texts(selector));

    /// <summary>Waits until what has been done is drawn.</summary>
    public Task Settle() => Evaluate<object>("new Promise(done => requestAnimationFrame(() => requestAnimationFrame(done)))");

    /// <summary>Clicks something that saves a file, and returns that file's text.</summary>
    public async Task<string> Download(string selector, string name)
    {
        await Page.Client.SendAsync("Browser.setDownloadBehavior", new { behavior = "allow", downloadPath = scratch.Folder });
        await Page.ClickAsync(selector);
        Outside.WaitUntil(() => new FileInfo(scratch[name]) is { Exists: true, Length: > 0 }, name);
        return await File.ReadAllTextAsync(scratch[name]);
    }

    public async ValueTask DisposeAsync()
    {
        await chromium.DisposeAsync();
        scratch.Dispose();
        Assert.That(faults, Is.Empty);
    }

    private async Task Load(string page, int width, bool runsScripts)
    {
        File.Copy(page, scratch["alone.html"]);
        string address = new Uri(scratch["alone.html"]).AbsoluteUri;
        chromium = await Puppeteer.LaunchAsync(
            new LaunchOptions
            {
                ExecutablePath = Outside.Require("chromium"),
                UserDataDir = scratch["profile"],
                DefaultViewport = new ViewPortOptions { Width = width, Height = 900 },
                Timeout = 120_000,
                Args =
                [
                    "--disable-gpu",
                    "--disable-component-update",
                    "--disable-quic",
                    "--host-resolver-rules=\"MAP * ~NOTFOUND\"",
                    .. Environment.IsPrivilegedProcess ? ["--no-sandbox"] : Array.Empty<string>(),
                ],
            }
        );
        Page = await chromium.NewPageAsync();
        Page.DefaultTimeout = 120_000;
        Page.PageError += (_, error) => faults.Enqueue(error.Message);
        Page.Console += (_, line) => faults.Enqueue(line.Message.Text);
        Page.Request += (_, sent) =>
        {
            if (sent.Request.Url.Split('#')[0] != address && sent.Request.Url.Split(':')[0] is not ("data" or "blob"))
            {
                faults.Enqueue(sent.Request.Url);
            }
        };
        await Page.SetJavaScriptEnabledAsync(runsScripts);
        await Page.GoToAsync(address);
        if (runsScripts)
        {
            await Page.WaitForFunctionAsync(
                "() => document.querySelector('#tip') && !document.querySelector('#die:not([data-view])')"
            );
        }
    }
}
