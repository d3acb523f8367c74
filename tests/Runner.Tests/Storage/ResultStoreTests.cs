using Microsoft.Data.Sqlite;

namespace Metaheur.Runner.Tests;

public sealed class ResultStoreTests : IDisposable
{
    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void A_store_of_a_newer_format_is_refused_untouched()
    {
        Experiments.Run(Experiments.Parse(Experiments.With("'random'")), folder.Root);
        using (var connection = new SqliteConnection($"Data Source={folder["results.db"]};Pooling=false"))
        {
            connection.Open();
            connection.Command("PRAGMA user_version = 99").Execute();
        }
        byte[] before = File.ReadAllBytes(folder["results.db"]);
        Expect.Refusal(() => ResultStore.OpenToWrite(folder.Root), "format 99", "upgrade");
        Assert.Equal(before, File.ReadAllBytes(folder["results.db"]));
    }

    [Fact]
    public void A_file_that_is_no_store_is_refused_untouched()
    {
        string path = folder.Write("results.db", new string('x', 500));
        Expect.Refusal(() => ResultStore.OpenToWrite(folder.Root), "cannot be opened as a store");
        Assert.Equal(new string('x', 500), File.ReadAllText(path));
    }

    [Fact]
    public void A_second_writer_is_told_so_until_the_first_is_gone()
    {
        using (ResultStore.OpenToWrite(folder.Root))
            Expect.Refusal(() => ResultStore.OpenToWrite(folder.Root), "another Metaheur process");
        using ResultStore second = ResultStore.OpenToWrite(folder.Root);
    }

    [Fact]
    public void The_store_keeps_the_points_and_labels_as_they_are()
    {
        const string Label = "x'); DROP TABLE runs; --";
        Experiments.Run(Experiments.Parse(Experiments.With($"'random'\nlabel = \"{Label}\"")), folder.Root);
        using ResultStore store = ResultStore.OpenToRead(folder.Root);
        ExperimentPlan stored = store.Plan;
        Assert.Equal(Label, stored.Optimizers[0].Label);
        Assert.Equal(CurveShapes.Generate("titanium", null), store.ReadInput(stored.Problems[0].Input!));
    }

    [Fact]
    public void Structs_are_stored_as_their_fields_in_order()
    {
        static byte[] Bytes(params double[] values) => [.. values.SelectMany(BitConverter.GetBytes)];

        Assert.Equal([.. BitConverter.GetBytes(7L), .. Bytes(0.5, 3)], Blobs.From([new Improvement(7, 0.5, 3)]));
        Assert.Equal(Bytes(1, 2), Blobs.From([new Outcome(Value: 1, Violation: 2)]));
        Assert.Equal(Bytes(3, 1, 4, 5, 6, 7), Blobs.From(new PointSet([new Point(4, 5, 6)], weights: [7])));
    }
}
