namespace Ahb.Solvers;

/// <summary>A part of a phantom: a value on an ellipse with half-axes a and b, turned about its centre.</summary>
internal sealed class Ellipse(double value, double a, double b, double centreX, double centreY, double degrees)
{
    private readonly (double Sin, double Cos) _turn = PortableMath.SinCosDegrees(degrees);

    public double ValueAt(double x, double y)
    {
        double along = ((x - centreX) * _turn.Cos + (y - centreY) * _turn.Sin) / a;
        double across = ((y - centreY) * _turn.Cos - (x - centreX) * _turn.Sin) / b;
        return along * along + across * across <= 1 ? value : 0;
    }
}
