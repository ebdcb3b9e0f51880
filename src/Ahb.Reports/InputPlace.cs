using Ahb.Sweep;

namespace Ahb.Reports;

/// <summary>Where recommended.toml finds the study's arrays.</summary>
/// <param name="Origin">The folder in which the names of the study's own files start.</param>
/// <param name="Copies">If those files are gone or have changed, the copies to write beside it.</param>
public sealed record InputPlace(string Origin, InputCopies? Copies = null)
{
    internal StudyText Point(StudyText text, string folder) =>
        Copies is null ? text.MoveTo(folder, Origin) : text.RenameInputs(Copies.Add);
}
