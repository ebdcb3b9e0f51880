using Ahb.Sweep;

namespace Ahb.Reports;

/// <summary>
/// The numbers of one axis as a label shows them. A range can give 0.0316227766017, which reads better as 0.0316. Labels
/// identify settings, so the rounding keeps as many digits as tell all the axis's numbers apart.
/// </summary>
internal sealed class ShortValues
{
    private const int FewestDigits = 3;
    private const int MostTypedDigits = 9;
    private const int ExactDigits = 17;

    private readonly Dictionary<double, double> _rounded = [];

    public ShortValues(IEnumerable<Value> values)
    {
        var byKind = values.Where(value => value.HasNumber).Select(value => value.Number).Distinct().ToLookup(LooksTyped);
        for (int digits = FewestDigits; digits <= ExactDigits; digits++)
        {
            var taken = byKind[true].ToHashSet();
            if (byKind[false].All(number => taken.Add(_rounded[number] = Numbers.Round(number, digits))))
            {
                return;
            }
        }
    }

    public double Of(double number) => _rounded.GetValueOrDefault(number, number);

    private static bool LooksTyped(double number) =>
        !double.IsFinite(number) || double.IsInteger(number) || Numbers.Round(number, MostTypedDigits) == number;
}
