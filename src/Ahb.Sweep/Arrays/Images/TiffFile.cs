using BitMiracle.LibTiff.Classic;

namespace Ahb.Sweep;

/// <summary>A TIFF or BigTIFF file: one image, or a stack with the pages as its first axis.</summary>
internal sealed class TiffFile(Tiff tiff, Stream file, ReadingLog log)
{
    private const int MostPages = 1_000_000;

    // LZW, which packs best, puts fewer bytes than this into one.
    private const double BestCompression = 4096;

    private readonly TiffDescription _description = new(tiff.GetField(TiffTag.IMAGEDESCRIPTION)?[0].ToString() ?? "");

    public static NumericArray Read(Stream file, ArraySlice slice, ReadingLog log)
    {
        TiffErrors.Listen();
        try
        {
            using var tiff = Tiff.ClientOpen("TIFF", "r", file, new TiffStream()) ?? throw TiffErrors.Failure();
            return new TiffFile(tiff, file, log).Read(slice);
        }
        catch (Exception error) when (error is not (BadInputException or OutOfMemoryException))
        {
            // The library meets some damage only as an index out of range.
            throw TiffErrors.Failure();
        }
    }

    private NumericArray Read(ArraySlice slice)
    {
        var pages = Pages();
        bool isStack = pages.TrueForAll(other => other.Page == pages[0].Page);
        var (offset, page) = pages[isStack ? 0 : (int)(slice.FirstIndex(pages.Count) ?? throw Unlike(pages))];
        GoTo(offset);
        int count = pages.Count > 1 ? pages.Count : _description.UnlistedPages(page);
        log.Part("format", $"TIFF, {(count > 1 ? $"{Numbers.Count(count)} pages of " : "")}{page.Description}");
        Account(page);
        var axes = slice.Along(count > 1 ? [count, .. page.Shape] : page.Shape);
        if (count > pages.Count)
        {
            return ReadUnlisted(page, axes);
        }

        var pixels = new TiffPixels(tiff, page, file, TiffErrors.Failure);
        double[] Values(AxisRange[] ranges) => Gather(pages, page, pixels, count > 1 ? ranges : [AxisRange.Whole(1), .. ranges]);
        return ChannelsOf(page, axes.Length) is { } channels
            ? channels.Read(axes, Values, log)
            : new ArrayCut(axes).ToArray(Values(axes));
    }

    private static BadInputException Unlike(List<(long Offset, TiffPage Page)> pages)
    {
        int other = pages.FindIndex(other => other.Page != pages[0].Page);
        return new($"Its {pages.Count} pages differ: page 0 has {pages[0].Page.Description}, and page {other} has "
            + $"{pages[other].Page.Description}. End the file's name with one page's index, as in [0].");
    }

    private List<(long Offset, TiffPage Page)> Pages()
    {
        var (pages, previews, seen) = (new List<(long, TiffPage)>(), new List<(long, TiffPage)>(), new HashSet<long>());
        while (seen.Add(tiff.CurrentDirOffset()) && seen.Count <= MostPages)
        {
            bool isPreview = (TiffPage.Tag(tiff, TiffTag.SUBFILETYPE) & (int)FileType.REDUCEDIMAGE) != 0;
            (isPreview ? previews : pages).Add((tiff.CurrentDirOffset(), TiffPage.Of(tiff)));
            if (tiff.LastDirectory())
            {
                if (pages.Count > 0 && previews.Count > 0)
                {
                    log.Part("left out", Numbers.Count(previews.Count, "preview"));
                }

                return pages.Count > 0 ? pages : previews;
            }

            if (!tiff.ReadDirectory())
            {
                throw TiffErrors.Failure();
            }
        }

        throw ArrayFaults.Damaged("its list of pages has no end");
    }

    private void GoTo(long offset)
    {
        if (tiff.CurrentDirOffset() != offset && !tiff.SetSubDirectory(offset))
        {
            throw TiffErrors.Failure();
        }

        // This also tells the library how to unpack the page's colours.
        TiffPage.Of(tiff);
    }

    private NumericArray ReadUnlisted(TiffPage page, AxisRange[] axes)
    {
        bool isPlain = TiffPage.Tag(tiff, TiffTag.COMPRESSION, 1) == (int)Compression.NONE && !tiff.IsTiled();
        long start = tiff.GetField(TiffTag.STRIPOFFSETS)[0].TolongArray()[0];
        return isPlain && page is { Samples: 1, IsPacked: false }
            ? new ArrayCut(axes).From(file, start, page.Type, tiff.IsBigEndian())
            : throw new BadInputException($"It states {axes[0].Length} pages, and lists one. Save it again as BigTIFF.");
    }

    private void Account(TiffPage page)
    {
        if (page.Colours is not (Photometric.MINISBLACK or Photometric.MINISWHITE or Photometric.RGB or Photometric.PALETTE))
        {
            throw new BadInputException($"Its colour space, {page.Colours}, is not read. Save it as grey or RGB.");
        }

        if (page.Colours == Photometric.MINISWHITE)
        {
            log.Notice("The file says that 0 is white. The values were read as they are stored, so pictures will be the negative "
                + "of what a viewer shows. If that is not meant, save it with 0 as black.");
        }

        if (_description.PageAxes(page) is [_, _, ..] stacked)
        {
            log.Notice($"The file says that its pages stand for {ArrayFaults.ShapeText(stacked)} images, as of times, depths or "
                + "channels. They were read as one axis, with the last of those running fastest. Pick one kind with a range.");
        }

        // ImageJ keeps measurements in the indices.
        if (page.Colours == Photometric.PALETTE && _description.IsFromImageJ)
        {
            log.Part("palette", "left out, since ImageJ only tints the values with it");
        }

        if (TiffPage.Tag(tiff, TiffTag.ORIENTATION, (int)Orientation.TOPLEFT) != (int)Orientation.TOPLEFT)
        {
            log.Notice(ImageNotices.Turned);
        }

        if (TiffPage.Tag(tiff, TiffTag.COMPRESSION) is (int)Compression.JPEG or (int)Compression.OJPEG)
        {
            log.Part("compression", "JPEG, which has changed the values");
        }
    }

    // Further samples of a grey image are an axis like any other, unless the one that there is means opacity.
    private ImageChannels? ChannelsOf(TiffPage page, int axes)
    {
        int shown = page.Colours == Photometric.RGB ? 3 : 1;
        bool hasOpacity = page.Samples == shown + 1 && (shown == 3
            || (tiff.GetField(TiffTag.EXTRASAMPLES) is [_, var kinds] && kinds.ToByteArray() is [not 0, ..]));
        double opaque = page.Format == SampleFormat.IEEEFP ? 1 : Math.Pow(2, page.Bits) - 1;
        return hasOpacity || (shown, page.Samples) == (3, 3) ? new(axes - (page.IsPlanar ? 3 : 1), shown == 3, opaque) : null;
    }

    /// <summary>The ranges are the pages' and then those of a page's shape.</summary>
    private double[] Gather(List<(long Offset, TiffPage Page)> pages, TiffPage page, TiffPixels pixels, AxisRange[] ranges)
    {
        var (rows, columns, samples) = page.Samples == 1 ? (ranges[1], ranges[2], AxisRange.Whole(1))
            : page.IsPlanar ? (ranges[2], ranges[3], ranges[1])
            : (ranges[1], ranges[2], ranges[3]);
        int plane = (int)(rows.Count * columns.Count), each = plane * (int)samples.Count;
        if (page.Bits >= 8 && ArrayLimits.Product(page.Shape) * page.Bits / 8 > BestCompression * file.Length)
        {
            throw ArrayFaults.Damaged($"it is far too short for the {page.Height} x {page.Width} pixels that it claims");
        }

        double[] values = new double[ranges[0].Count * each];
        for (int at = 0; at < ranges[0].Count; at++)
        {
            GoTo(pages[(int)ranges[0][at]].Offset);
            var target = values.AsSpan(at * each, each);
            for (int sample = 0; sample < samples.Count; sample++)
            {
                pixels.Read(rows, columns, (int)samples[sample], target[(sample * plane)..]);
            }

            if (!page.IsPlanar && samples.Count > 1)
            {
                NumericArray.ByColumns((int)samples.Count, plane, target).CopyTo(target);
            }

            if (page.Colours == Photometric.PALETTE && !_description.IsFromImageJ)
            {
                PaletteOfPage().ToGrey(target, log);
            }
        }

        return values;
    }

    private Palette PaletteOfPage()
    {
        ushort[][] map = [.. tiff.GetField(TiffTag.COLORMAP).Select(levels => levels.ToUShortArray())];

        // Programs widen a level of 0 to 255 to 16 bits by either factor.
        double scale = map.All(levels => levels.All(level => level % 256 == 0)) ? 256 : 257;
        return new([.. map[0].Select((red, at) => (red / scale, map[1][at] / scale, map[2][at] / scale))]);
    }
}
