namespace Ahb.Cluster.Tests;

public class WireSerializerTests
{
    [Fact]
    public void The_manifests_are_those_that_other_nodes_of_this_protocol_send()
    {
        string[] manifests = """
            WorkRequest WorkReply GetStudy StudyDefinition GetInput Parcel GetResults ResultPage Submit Cancel Drop Dropped
            GetStatus ClusterStatus StudyStatus FindCoordinator CoordinatorFound Refusal NotReady Envelope GetChunk Chunk Receipt
            """.Split([' ', '\n']);

        Assert.Equal(manifests, manifests.Select(manifest => WireSerializer.ManifestOf(WireSerializer.Parse(manifest, []))));
        Assert.IsType<BlobReference>(WireSerializer.Parse("Parcel", []));
    }
}
