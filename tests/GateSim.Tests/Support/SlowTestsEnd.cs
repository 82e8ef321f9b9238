using System.Globalization;
using NUnit.Framework.Interfaces;
using NUnit.Framework.Internal;

[assembly: SlowTestsEnd]

namespace GateSim.Tests.Support;

/// <summary>Skips each slow test that would begin after the Unix time in GATESIM_TEST_SLOW_UNTIL.</summary>
[AttributeUsage(AttributeTargets.Assembly)]
internal sealed class SlowTestsEndAttribute : Attribute, ITestAction
{
    public ActionTargets Targets => ActionTargets.Test;

    public void BeforeTest(ITest test)
    {
        if (
            Environment.GetEnvironmentVariable("GATESIM_TEST_SLOW_UNTIL") is [_, ..] end
            && DateTimeOffset.UtcNow.ToUnixTimeSeconds() > long.Parse(end, CultureInfo.InvariantCulture)
            && IsSlow(test)
        )
        {
            Assert.Ignore("The time for slow tests is over.");
        }
    }

    public void AfterTest(ITest test) { }

    private static bool IsSlow(ITest test) =>
        test is not null && (test.Properties[PropertyNames.Category].Contains(Outside.Slow) || IsSlow(test.Parent));
}
