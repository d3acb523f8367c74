#:property PublishAot=false
#:property InvariantGlobalization=true

// A command objective that builds for both systems. It logs its calls, so only one may run at a time, and it hangs at
// call HANG_AT to be interrupted.
string? hangAt = Environment.GetEnvironmentVariable("HANG_AT");
for (int call = 1; Console.ReadLine() is { } line; call++)
{
    if (call.ToString() == hangAt)
    {
        File.WriteAllText("hanging", "");
        Console.ReadLine();
        return;
    }

    File.AppendAllText("calls", "\n");
    double[] x = Array.ConvertAll(line.Split(' '), double.Parse);
    Console.WriteLine($"{x[0] * (x[0] + x[1])} {1 - (x[0] * x[0] * x[1] / 300)}");
}
