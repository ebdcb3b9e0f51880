using System.Globalization;
using System.Text.Json;
using Ahb.Sweep;

namespace Ahb.Reports;

/// <summary>Writes named arrays for the page's scripts.</summary>
internal static class JsonArrays
{
    extension(Utf8JsonWriter json)
    {
        public void Texts(string name, IEnumerable<string?> texts) => json.Items(name, texts, json.WriteStringValue);

        public void Exact(string name, IEnumerable<double> numbers) => json.Items(name, numbers, number =>
        {
            if (double.IsNaN(number))
            {
                json.WriteNullValue();
            }
            else
            {
                json.WriteNumberValue(number);
            }
        });

        public void Rounded(string name, IEnumerable<double> numbers) =>
            json.Rounded(name, numbers.Select(number => (double?)number));

        /// <summary>Four digits, or a whole count, for what is drawn.</summary>
        public void Rounded(string name, IEnumerable<double?> numbers) => json.Figures(
            name, numbers, number => number.ToString(number is >= 1e4 and < 1e9 ? "0" : "G4", CultureInfo.InvariantCulture));

        /// <summary>For what is printed: the digits of every other table, since rounding twice could give others.</summary>
        public void Brief(string name, IEnumerable<double?> numbers) => json.Figures(name, numbers, Numbers.Brief);

        public void Objects<T>(string name, IEnumerable<T> items, Action<T> writeProperties) => json.Items(name, items, item =>
        {
            json.WriteStartObject();
            writeProperties(item);
            json.WriteEndObject();
        });

        // JavaScript reads 1e999 as infinity.
        private void Figures(string name, IEnumerable<double?> numbers, Func<double, string> format) =>
            json.Items(name, numbers, number => json.WriteRawValue(
                number switch
                {
                    null or double.NaN => "null",
                    double.PositiveInfinity => "1e999",
                    double.NegativeInfinity => "-1e999",
                    double finite => format(finite),
                },
                skipInputValidation: true));

        private void Items<T>(string name, IEnumerable<T> items, Action<T> write)
        {
            json.WriteStartArray(name);
            foreach (var item in items)
            {
                write(item);
            }

            json.WriteEndArray();
            json.Flush();
        }
    }
}
