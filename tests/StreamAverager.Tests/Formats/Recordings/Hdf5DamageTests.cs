namespace StreamAverager.Tests;

/// <summary>Each way in which a .set of version 7.3 can make PureHDF allocate too much, or never end.</summary>
public class Hdf5DamageTests : FolderTests
{
    private const int Huge = 1 << 29, UserBlock = 512, SpareMessage = 6752;

    // The places are those of matlab_set.bin, with the value that it has there.
    [TestCase(1200, 88, Huge, TestName = "A_heap_of_names_larger_than_the_file_is_refused")]
    [TestCase(6620, 0, Huge, TestName = "A_fill_value_larger_than_its_message_is_refused")]
    [TestCase(6732, 6, Huge, TestName = "An_attribute_larger_than_its_message_is_refused")]
    [TestCase(6683, 5, Huge / 8, TestName = "A_tile_larger_than_its_bytes_can_unpack_to_is_refused")]
    [TestCase(6544, 12, 1_000_000, TestName = "Samples_in_tiles_that_were_never_written_are_refused")]
    public void A_claimed_size_is_refused(int at, int good, int claimed)
    {
        var bytes = LabSamples.MatlabSet();
        Assert.That(BitConverter.ToInt32(bytes, at), Is.EqualTo(good));

        AssertRefused(Put(bytes, at, claimed));
    }

    [Test]
    public void A_fill_value_of_the_old_kind_larger_than_its_message_is_refused()
    {
        const int OldFillValue = 0x0018_0004;
        AssertRefused(Put(LabSamples.MatlabSet(), SpareMessage, OldFillValue, 0, Huge));
    }

    [Test]
    public void A_packed_tile_larger_than_the_file_is_refused()
    {
        const int FirstKey = 6808;
        AssertRefused(Put(LabSamples.MatlabSet(), FirstKey, Huge));
    }

    [Test]
    public void A_name_larger_than_its_message_is_refused()
    {
        var bytes = LabSamples.Hdf5Set();
        AssertRefused(Put(bytes, bytes.AsSpan().IndexOf("\u0006\0\0\0nbchan"u8), Huge));
    }

    [Test]
    public void A_text_whose_heap_is_larger_than_the_file_is_refused()
    {
        var bytes = LabSamples.Hdf5Set(textLength: 0);
        AssertRefused(Put(bytes, bytes.AsSpan().IndexOf("GCOL"u8) + 24, Huge));
    }

    [Test]
    public void A_header_that_goes_on_in_itself_is_refused()
    {
        const int Continuation = 0x0018_0010;
        AssertRefused(Put(LabSamples.MatlabSet(), SpareMessage, Continuation, 0, SpareMessage - UserBlock, 0, 32, 0));
    }

    [Test]
    public void A_tree_that_is_its_own_branch_is_refused()
    {
        const int Tree = 648, OneBranch = 0x0001_0100;
        AssertRefused(Put(Put(LabSamples.MatlabSet(), Tree + 4, OneBranch), Tree + 32, Tree - UserBlock));
    }

    private static byte[] Put(byte[] bytes, int at, params int[] words)
    {
        Buffer.BlockCopy(words, 0, bytes, at, sizeof(int) * words.Length);
        return bytes;
    }

    private void AssertRefused(byte[] bytes)
    {
        var (path, before) = (Folder.Write("a.set", bytes), GC.GetAllocatedBytesForCurrentThread());

        Assert.That(Contents.Refusal(path), Does.Contain("version 7.3 that is damaged"));
        Assert.That(GC.GetAllocatedBytesForCurrentThread() - before, Is.LessThan(16 << 20));
    }
}
