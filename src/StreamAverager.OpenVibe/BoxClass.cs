namespace StreamAverager.OpenVibe;

/// <summary>The class ids of the OpenViBE boxes that the importer knows.</summary>
internal enum BoxClass : ulong
{
    AcquisitionClient = 0x35d225cb_3e6e3a5f,
    CsvReader = 0x336a3d9a_753f1ba4,
    OldCsvReader = 0x641d0717_02884107,
    GdfReader = 0x3eeb1264_4edfbd9a,
    StreamReader = 0x6468099f_0370095a,

    Identity = 0x5dffe431_35215c50,
    ChannelSelector = 0x361722e8_311574e8,
    ReferenceChannel = 0x444721ad_78342cf5,
    TemporalFilter = 0xb4f9d042_9d79f2e5,
    SignalDecimation = 0x012f4bea_3be37c66,
    TimeEpoching = 0x00777fa0_5dc3f560,
    StimulationEpoching = 0x426163d1_324237b0,
    SpectralAnalysis = 0x84218ff8_a87e7995,
    EpochAverage = 0x21283d9f_e76ff640,
    SignalAverage = 0x00642c4d_5df7e50a,
    SimpleDsp = 0x00e26fa1_1dbab1b2,
    Crop = 0x7f1a3002_358117ba,
    SpatialFilter = 0xdd332c6c_195b4fd4,

    LslExport = 0x6f3467ff_52794da6,
    GipsaLslExport = 0x591d2e94_221c23ad,
    CsvWriter = 0x428375e8_325f2db9,
    OldCsvWriter = 0x2c9312f1_2d6613e5,

    // These have no counterpart, but what their absence does can be told.
    StreamWriter = 0x09c92218_7c1216f8,
    ChannelRename = 0x1fe50479_39040f40,
    FeatureAggregator = 0x00682417_453635f9,
    ClassifierTrainer = 0x128703b1_0e2441f6,
    ClassifierProcessor = 0x5fe23d17_95b0452c,
}
