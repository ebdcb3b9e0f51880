namespace Ahb.Solvers;

/// <summary>
/// For large kernels: extend the image, convolve it cyclically by Fourier transforms, and cut the result out. The adjoint
/// is the same backwards, with the conjugate spectrum. The array is held in slabs, each with one column in every lane.
/// </summary>
internal sealed unsafe class FourierConvolution : Convolution
{
    // For each complex value and each doubling of the array's size.
    private const double WorkPerLevel = 7;

    // The cost is that of four lanes on every machine.
    private const int UsualLanes = 4;

    private readonly FourierTransform _down;
    private readonly FourierTransform _across;
    private readonly (LineMap Rows, int[] Columns) _extended;
    private readonly (LineMap Rows, int[] Columns) _inner;
    private readonly ComplexLanes[] _spectrum;
    private readonly nint _imageRows;
    private readonly nint _rows;
    private readonly nint _columns;
    private readonly nint _slabStep;

    private FourierConvolution(BlurKernel kernel, FourierLayout layout)
    {
        (_down, _across) = (new((int)layout.Rows), new((int)layout.Columns));
        int rows = (int)Filled(layout.Rows), columns = (int)Filled(layout.Columns);
        (_imageRows, _rows, _columns, _slabStep) = (kernel.Down.Pixels, rows, columns, (nint)SlabStep(layout));
        _extended = (layout.RowMap(withMargins: true, rows), layout.ColumnMap(withMargins: true, columns));
        _inner = (layout.RowMap(withMargins: false, rows), layout.ColumnMap(withMargins: false, columns));
        _spectrum = SpectrumOf(kernel);
    }

    private static int Width => ComplexLanes.Count;

    public static BlurPlan? Plan(BlurKernel kernel)
    {
        var layout = new FourierLayout(kernel.Down, kernel.Across);

        // With room for the widest vectors, so that all machines agree on what is too large for one array.
        if (2.0 * (layout.Rows + (3 * Lanes.Count)) * (layout.Columns + (3 * Lanes.Count)) > Array.MaxLength)
        {
            return null;
        }

        long values = Filled(layout.Rows, UsualLanes) * Filled(layout.Columns, UsualLanes);
        long slabs = 2 * SlabStep(layout) * Filled(layout.Columns);
        return new(
            WorkPerLevel * values * long.Log2(values),
            slabs + (2 * Width * Math.Max(SlabStep(layout), Filled(layout.Columns))),
            sizeof(double) * ((2.0 * Filled(layout.Rows) * layout.Columns) + (4.0 * (layout.Rows + layout.Columns))),
            () => new FourierConvolution(kernel, layout));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Add(double* image, double* result, double* scratch, bool isAdjoint)
    {
        var (source, target) = isAdjoint ? (_inner, _extended) : (_extended, _inner);
        ComplexLanes* slabs = (ComplexLanes*)scratch, buffer = Slab(slabs, _columns);
        for (int column = 0; column < _columns; column += Width)
        {
            GatherSlab(image, source.Rows, source.Columns.AsSpan(2 * column, 2 * Width), (double*)buffer, Slab(slabs, column));
            _down.Forward(Slab(slabs, column));
        }

        for (int row = 0; row < _rows; row += Width)
        {
            ReadRows(slabs + row, buffer);
            _across.Forward(buffer);
            Multiply(buffer, _spectrum.AsSpan(row / Width * _across.Length, _across.Length), isAdjoint);
            _across.Inverse(buffer);
            WriteRows(buffer, slabs + row);
        }

        for (int column = 0; column < _columns; column += Width)
        {
            _down.Inverse(Slab(slabs, column));
            AddSlab(Slab(slabs, column), (double*)buffer, target.Rows, target.Columns.AsSpan(2 * column, 2 * Width), result);
        }
    }

    private static long Filled(long length) => Filled(length, Width);

    private static long Filled(long length, int lanes) => (length + lanes - 1) / lanes * lanes;

    // Lines that are a power of two apart would compete for the same few places in the cache.
    private static long SlabStep(FourierLayout layout) => Filled(layout.Rows) + Lanes.Count;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Multiply(ComplexLanes* values, ReadOnlySpan<ComplexLanes> spectrum, bool conjugate)
    {
        for (int i = 0; i < spectrum.Length; i++)
        {
            if (conjugate)
            {
                values[i] = values[i].TimesConjugate(spectrum[i]);
            }
            else
            {
                values[i] *= spectrum[i];
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ComplexLanes* Slab(ComplexLanes* slabs, nint column) => slabs + (column / Width * _slabStep);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void GatherSlab(double* image, LineMap rows, ReadOnlySpan<int> columns, double* lines, ComplexLanes* slab)
    {
        nint step = _slabStep;
        for (int line = 0; line < columns.Length; line++)
        {
            if (columns[line] == BlurAxis.Nowhere)
            {
                new Span<double>(lines + (line * step), (int)_rows).Clear();
            }
            else
            {
                rows.Gather(image + (columns[line] * _imageRows), lines + (line * step));
            }
        }

        for (nint row = 0; row < _rows; row += Width)
        {
            LaneTiles.Transpose(lines + row, 2 * step, (double*)(slab + row), 2 * Width);
            LaneTiles.Transpose(lines + step + row, 2 * step, (double*)(slab + row) + Width, 2 * Width);
        }
    }

    // The lines take turns between the two parts, so a pixel gets its terms in one order however wide a slab is.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddSlab(ComplexLanes* slab, double* lines, LineMap rows, ReadOnlySpan<int> columns, double* result)
    {
        nint step = _slabStep;
        for (nint row = 0; row < _rows; row += Width)
        {
            LaneTiles.Transpose((double*)(slab + row), 2 * Width, lines + row, 2 * step);
            LaneTiles.Transpose((double*)(slab + row) + Width, 2 * Width, lines + step + row, 2 * step);
        }

        for (int line = 0; line < columns.Length; line++)
        {
            if (columns[line] != BlurAxis.Nowhere)
            {
                rows.AddTo(lines + (line * step), result + (columns[line] * _imageRows));
            }
        }
    }

    /// <summary>Copies the array's rows from one on, with one row in every lane.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void ReadRows(ComplexLanes* first, ComplexLanes* rows)
    {
        for (nint column = 0; column < _columns; column += Width, first += _slabStep)
        {
            LaneTiles.Transpose(first, rows + column);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void WriteRows(ComplexLanes* rows, ComplexLanes* first)
    {
        for (nint column = 0; column < _columns; column += Width, first += _slabStep)
        {
            LaneTiles.Transpose(rows + column, first);
        }
    }

    /// <summary>The kernel's transform, in the order of <see cref="Add"/> and with the inverse transform's scale.</summary>
    private ComplexLanes[] SpectrumOf(BlurKernel kernel)
    {
        var spectrum = new ComplexLanes[_rows / Width * _across.Length];
        fixed (ComplexLanes* slabs = new ComplexLanes[(_columns / Width * _slabStep) + _columns])
        {
            foreach (var (row, column, weight) in kernel.Weights())
            {
                int down = BlurAxis.Modulo(kernel.Down.First + row, _down.Length);
                int across = BlurAxis.Modulo(kernel.Across.First + column, _across.Length);
                ((double*)(Slab(slabs, across) + down))[across % Width] = weight / ((double)_down.Length * _across.Length);
            }

            for (int column = 0; column < _columns; column += Width)
            {
                _down.Forward(Slab(slabs, column));
            }

            ComplexLanes* buffer = Slab(slabs, _columns);
            for (int row = 0; row < _rows; row += Width)
            {
                ReadRows(slabs + row, buffer);
                _across.Forward(buffer);
                new Span<ComplexLanes>(buffer, _across.Length).CopyTo(spectrum.AsSpan(row / Width * _across.Length));
            }
        }

        return spectrum;
    }
}
