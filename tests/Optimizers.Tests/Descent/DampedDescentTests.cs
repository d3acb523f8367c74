namespace Metaheur.Optimizers.Tests;

public class DampedDescentTests
{
    private static readonly ScriptedStep Halves = new(Predicted: 0.5, Actual: 0.5);
    private static readonly ScriptedStep Doubles = new(Predicted: 0.5, Actual: -1);
    private static readonly ScriptedStep Crawls = new(Predicted: 1e-9, Actual: 1e-9);

    [Fact]
    public void A_linearisation_serves_until_a_step_is_accepted()
    {
        var model = new ScriptedModel(Doubles, Halves with { SolveFails = true }, Halves, Halves);
        Assert.Equal(new(Point: 0.25, StopReason.OutOfBudget, Steps: 4), Run(model));
        Assert.Equal(
            "linearize propose propose propose accept linearize propose accept",
            string.Join(' ', model.Calls)
        );
    }

    [Theory]
    [InlineData(0.9, 0.3)]
    [InlineData(0.5, 0.7)]
    [InlineData(0.1, 1.5)]
    [InlineData(0, 5)]
    [InlineData(-1, 5)]
    [InlineData(double.NaN, 5)]
    public void The_gain_ratio_picks_the_factor_of_the_damping(double gain, double factor)
    {
        var model = new ScriptedModel(new ScriptedStep(Predicted: 0.5, Actual: 0.5 * gain));
        double before = model.Schedule.Value;
        Run(model);
        Assert.Equal(before * factor, model.Schedule.Value);
        Assert.Equal(gain > 0, model.Calls.Contains("accept"));
    }

    [Fact]
    public void The_damping_keeps_above_its_floor_and_ends_the_descent_at_its_ceiling()
    {
        var model = new ScriptedModel([.. Times(9, Halves), .. Times(9, Doubles)])
        {
            Schedule = new DampingSchedule(floor: 1e-4, ceiling: 1e-2),
        };
        Assert.Equal(new(Point: 1.0 / 512, StopReason.DampingLimit, Steps: 12), Run(model));
    }

    [Fact]
    public void A_vetoed_trial_is_rejected_whatever_its_gain() =>
        Assert.Equal(1, Run(new ScriptedModel(Halves with { IsVetoed = true })).Point);

    [Theory]
    [InlineData(0.25, 0.75)]
    [InlineData(0.0625, 0.5)]
    [InlineData(-1, 0.5)]
    [InlineData(-100, 1)]
    public void Only_a_poor_trial_that_is_not_past_saving_is_corrected(double actual, double finalCost)
    {
        var model = new ScriptedModel(new ScriptedStep(Predicted: 0.5, actual) { Corrected = 0.5 });
        var options = new DescentOptions { Correction = new CorrectionRule(BelowGain: 0.25, MostGrowth: 10) };
        Assert.Equal(finalCost, Run(model, options).Point);
    }

    [Fact]
    public void Rejected_steps_count_towards_the_limit() =>
        Assert.Equal(
            new(Point: 0.5, StopReason.StepLimit, Steps: 2),
            Run(new ScriptedModel(Doubles, Halves, Halves), new() { MostSteps = 2 })
        );

    [Fact]
    public void A_small_reduction_ends_it_only_if_no_more_was_predicted()
    {
        var model = new ScriptedModel(Crawls with { Predicted = 0.5 }, Crawls, Halves);
        DescentResult<double> result = Run(model, new() { ReductionTolerance = 1e-6 });
        Assert.Equal((StopReason.SmallReduction, 2), (result.Reason, result.Steps));
    }

    [Fact]
    public void A_small_promise_ends_it_only_if_the_step_failed()
    {
        var model = new ScriptedModel(Crawls, Doubles, Crawls with { Actual = -1 }, Halves);
        DescentResult<double> result = Run(model, new() { LeastPromise = 1e-6 });
        Assert.Equal((StopReason.SmallPromise, 3), (result.Reason, result.Steps));
    }

    /// <summary>The pace starts at 8 times the least, before or after the first step, and keeps 0.4 a step.</summary>
    [Theory]
    [InlineData(false, 3)]
    [InlineData(true, 4)]
    public void A_crawl_is_ended_once_the_head_start_is_used_up(bool startsAtFirstStep, int steps)
    {
        var pace = new PaceRule(Power: 2, Least: 1e-3, Smoothing: 0.6) { StartsAtFirstStep = startsAtFirstStep };
        DescentResult<double> result = Run(new ScriptedModel(Times(9, Crawls)), new() { Pace = pace });
        Assert.Equal((StopReason.SlowProgress, steps), (result.Reason, result.Steps));
    }

    [Fact]
    public void One_short_step_does_not_end_a_brisk_descent()
    {
        var model = new ScriptedModel(Halves, Crawls, Halves);
        var options = new DescentOptions { Pace = new PaceRule(Power: 2, Least: 1e-2, Smoothing: 0.4) };
        Assert.Equal(StopReason.OutOfBudget, Run(model, options).Reason);
    }

    [Theory]
    [InlineData(1e-5, false, 9)]
    [InlineData(1e-9, true, 5)]
    public void It_gives_up_on_a_rival_that_its_pace_will_not_reach(double rival, bool givesUp, int steps)
    {
        var pace = new PaceRule(Power: 2, Least: 1e-3, Smoothing: 0.4) { StartsAtFirstStep = true, Rival = rival };
        DescentResult<double> result = Run(new ScriptedModel(Times(9, Halves)), new() { Pace = pace });
        Assert.Equal(givesUp ? StopReason.RivalOutOfReach : StopReason.OutOfBudget, result.Reason);
        Assert.Equal(steps, result.Steps);
    }

    [Theory]
    [InlineData(2)]
    [InlineData(3)]
    [InlineData(4)]
    [InlineData(12)]
    [InlineData(64)]
    public void The_emphasis_turns_a_square_into_the_power(double power) =>
        Assert.Equal(1, 0.49 * PowerNorm.Emphasis(0.49, power) / Math.Pow(0.7, power), 1e-13);

    private static ScriptedStep[] Times(int count, ScriptedStep step) => [.. Enumerable.Repeat(step, count)];

    private static DescentResult<double> Run(ScriptedModel model, DescentOptions? options = null) =>
        new DampedDescent<double>(model, options ?? new DescentOptions()).Run();
}
