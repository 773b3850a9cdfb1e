// Most tests with sockets spend their time waiting, and each has ports of its own.
[assembly: Parallelizable(ParallelScope.Fixtures)]
[assembly: LevelOfParallelism(3)]
