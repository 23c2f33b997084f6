#include "io/text/decimal.hpp"

#include "io/reading.hpp"
#include "io/text/angle.hpp"
#include "io/text/spelled_number.hpp"

namespace cmst::io {
namespace {

std::optional<double> signed_angle(std::string_view text, std::string_view hemispheres) {
  const std::optional<Angle> angle = parse_angle(text);
  if (!angle || angle->hemisphere == 0) return angle ? std::optional(angle->degrees) : std::nullopt;
  if (hemispheres.find(angle->hemisphere) > 1 || angle->degrees < 0) return std::nullopt;
  return angle->hemisphere == hemispheres[0] ? angle->degrees : -angle->degrees;
}

std::string rounded(std::string_view text, int decimals) {
  const std::optional<Decimal> number = parse_decimal(text);
  if (!number) return "no number";
  const std::optional<std::int64_t> value = number->scaled(decimals);
  return value ? format_scaled(*value, decimals) : "overflow";
}

TEST(Decimal, ScalesExactlyWhereADoubleWouldNot) {
  EXPECT_EQ(rounded("1.005", 2), "1.01");
  EXPECT_EQ(rounded("0.4999999999999999999999999", 0), "0");
  EXPECT_EQ(rounded("0.445", 1), "0.4");
  EXPECT_EQ(rounded("-2.5", 0), "-3");
  EXPECT_EQ(rounded("-.05", 3), "-0.050");
  EXPECT_EQ(rounded("9007199254740993", 1), "9007199254740993.0");
  EXPECT_EQ(rounded("1.2E+03", 0), "1200");
  EXPECT_EQ(rounded("1e-99999999999", 18), "0.000000000000000000");
}

TEST(Decimal, RefusesWhatDoesNotFit) {
  EXPECT_EQ(rounded("2e18", 0), "overflow");
  EXPECT_EQ(rounded("1000000000000000001", 0), "overflow");
  EXPECT_EQ(rounded("1e99999999999", 0), "overflow");
  for (const char* text : {"", ".", "-", "1e", "e1", "1.2.3", "nan", "inf", "0x10", "1 2", "1,5"}) {
    EXPECT_EQ(rounded(text, 0), "no number") << text;
  }
}

TEST(Decimal, NeedsNoDecimalsForTrailingZeros) {
  EXPECT_EQ(parse_decimal("12.000000000000000000000000").value_or(Decimal{1, -9}).decimals(), 0);
  EXPECT_EQ(parse_decimal("1.250e1").value_or(Decimal{}).decimals(), 1);
}

TEST(SpelledNumber, ShowsItsMarkOnlyWhenOneFits) {
  for (const char* text : {"1.5", "0.123", "1234.567", "1,234.5", "1,234,567", "$1,200.00"}) {
    EXPECT_EQ(evident_mark(text), DecimalMark::kPoint) << text;
  }
  for (const char* text : {"1,5", "0,123", "1.234,5", "1.234.567", "1 234,567", "12,50 €"}) {
    EXPECT_EQ(evident_mark(text), DecimalMark::kComma) << text;
  }
  for (const char* text : {"1,234", "123.456", "12", "1,2,3"}) {
    EXPECT_EQ(evident_mark(text), DecimalMark::kUnknown) << text;
  }
}

TEST(SpelledNumber, ReadsAngles) {
  for (const char* text :
       {"-3.5125", "3,5125 W", "W3°30.75'", "3°30'45\"W", "−3 30 45", "-3:30:45"}) {
    EXPECT_NEAR(signed_angle(text, "EW").value_or(0), -3.5125, 1e-12) << text;
  }
  for (const char* text : {"3 N", "3°60'", "-3 W", "W3W", "3.5 30", "1 2 3 4", "W"}) {
    EXPECT_FALSE(signed_angle(text, "EW")) << text;
  }
}

}  // namespace
}  // namespace cmst::io
