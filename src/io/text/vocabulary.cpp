#include "io/text/vocabulary.hpp"

#include <algorithm>
#include <unordered_map>

#include "io/text/decimal.hpp"
#include "io/text/text.hpp"

namespace cmst::io {
namespace {

// For each role in order, and within a list with the most telling first. A usual name outranks all
// others, so adding to the other lists never changes how a table with usual names is read.
struct Spellings {
  std::string_view usual;
  std::string_view other;
  /// Words that tell the role from within a longer name.
  std::string_view part;
};
constexpr Spellings kSpellings[kRoles] = {
    {"label labels name names id site node vertex terminal turbine wtg station location city point "
     "customer code tag no nr number index",
     "", ""},
    {"x xcoord xcoordinate xpos coordx posx utmx easting eastings east utme e",
     "xkoordinate xkoordinat xkoord koordx xcoordinaat rechtswert ostwert rechts ost oost este est "
     "\u00F8st abscisse xutm rdx xrd xm",
     "x easting eastings rechtswert ostwert east ost oost este \u00F8st xcoord"},
    {"y ycoord ycoordinate ypos coordy posy utmy northing northings north utmn n",
     "ykoordinate ykoordinat ykoord koordy ycoordinaat hochwert nordwert hoch nord noord norte "
     "norr "
     "ordonnee yutm rdy yrd ym",
     "y northing northings hochwert nordwert north nord noord norte ycoord"},
    {"latitude lat",
     "ylat latitud latitudine breitengrad breite breedtegraad breedte breddegrad breddgrad "
     "szerokosc leveysaste lattitude",
     "latitude lat latitud latitudine breitengrad breite breedtegraad breddegrad szerokosc"},
    {"longitude lon long lng",
     "xlong xlon longitud longitudine langengrad laengengrad lange laenge lengtegraad lengte "
     "l\u00E6ngdegrad lengdegrad langdgrad d\u0142ugosc pituusaste longtitude",
     "longitude lon lng long longitud longitudine langengrad laengengrad lange laenge lengtegraad "
     "l\u00E6ngdegrad lengdegrad d\u0142ugosc"},
    {"demand demands load weight traffic quantity qty",
     "peakload maxload totalload bedarf nachfrage demande demanda domanda vraag behov "
     "zapotrzebowanie menge quantite cantidad "
     "quantita carga carico",
     "demand demands"},
    {"type kind role category class",
     "typ art tipo soort rodzaj kategorie categorie categoria rolle function funktion nodetype",
     "type kind role category class typ tipo layer folder structure asset feature power"},
    {"from parent source src origin start tail node1 vertex1 site1 nodea u i",
     "infid fbus fnode frombus fromnode von van de da desde fra fran od origen origine origem "
     "depart "
     "quelle",
     "from von van desde source origin start sending"},
    {"to child target dst dest destination end head node2 vertex2 site2 nodeb v j",
     "nearfid tbus tnode tobus tonode nach bis zu naar vers hasta para til till do destino "
     "destinazione "
     "arrivee ziel ende a",
     "to nach naar hasta target destination end receiving"},
    {"cost costs price weight length distance dist w c",
     "kosten cout coste costo custo koszt kostnad preis prix precio prezzo prijs lange laenge "
     "longueur longitud lunghezza comprimento lengte l\u00E6ngde lengde langd d\u0142ugosc "
     "entfernung distanz abstand distancia distanza afstand avstand gewicht poids peso len km m "
     "metres meters miles value d",
     "cost costs kosten length distance dist lange laenge longueur leng"},
    {"", "inservice active enabled brstatus status", ""},
    {"maxfeeders", "maxfeeder maximumfeeders feederlimit feedersmax", ""},
    {"maxload", "maximumload loadlimit loadmax", ""},
    {"openingcost", "openingcosts opencost openingco", ""},
    {"",
     "nom nombre nome naam navn namn nazwa nimi bezeichnung title identifier structure bus nummer "
     "numero ref fid objectid oid gid uid",
     "name label id no nr nummer number nom nombre"}};

constexpr std::string_view kUnits =
    "m km ft mi metres meters deg degrees dd eur usd gbp \u20AC $ \u00A3 kw mw kg t -";
// Words that may stand beside a spelling, as a unit may.
constexpr std::string_view kFillers =
    "decimal wgs84 utm coord coords coordinate coordinates pos position site node vertex point "
    "turbine wtg station edge cable link id name";

constexpr std::string_view kDegreeWords =
    "deg degs degree degrees dd ddm dms decdeg grad grader graden degres grados gradi graus";
constexpr std::string_view kMinuteWords = "min mins minute minutes minuten minutos minuti minutter";
constexpr std::string_view kSecondWords = "sec secs sek second seconds sekunden secondes segundos";
constexpr std::string_view kHemisphereWords = "hem hemi hemisphere ns ew we dir direction ref sign";

struct Entry {
  Role role;
  int rank;
};

const std::unordered_multimap<std::string_view, Entry>& dictionary() {
  static const auto entries = [] {
    std::unordered_multimap<std::string_view, Entry> all;
    for (int role = 0; role < kRoles; ++role) {
      const auto add = [&](std::string_view list, Fit fit) {
        for (int rank = fit * kRanksPerFit; !list.empty(); ++rank) {
          all.emplace(take_word(list), Entry{static_cast<Role>(role), rank});
        }
      };
      add(kSpellings[role].usual, kUsualName);
      add(kSpellings[role].other, kOtherName);
      add(kSpellings[role].part, kPartOfName);
    }
    return all;
  }();
  return entries;
}

// "Site X (m)" has the words site, x and m, and so has "siteX_m". The signs of angles become words.
std::vector<std::string> words_of(std::string_view name) {
  constexpr std::size_t kLongestName = 200;
  std::string spaced;
  char previous = ' ';
  for (name = name.substr(0, kLongestName); !name.empty();) {
    const char c = name.front();
    const auto ends = [&name] { return name.empty() || name[0] == ')' || name[0] == ']'; };
    if (take_any(name, {"\u00B0", "\u00BA"})) {
      spaced += lower(spaced) == "n" ? "o " : " deg ";
    } else if (take_any(name, {"''", "\"", "\u2033"})) {
      spaced += ends() ? " sec " : " ";
    } else if (take_any(name, {"'", "\u2032"})) {
      spaced += ends() ? " min " : " ";
    } else {
      const bool small_before = (previous >= 'a' && previous <= 'z') || is_digit(previous);
      if (small_before && c >= 'A' && c <= 'Z') spaced += ' ';
      spaced += is_letter(c) || is_digit(c) || static_cast<unsigned char>(c) >= 0x80 ? c : ' ';
      name.remove_prefix(1);
    }
    previous = c;
  }
  spaced = fold(spaced);
  const std::vector<std::string_view> words = split_words(trim(spaced));
  return {words.begin(), words.end()};
}

std::string joined(const std::vector<std::string>& words) {
  std::string all;
  for (const std::string& word : words) all += word;
  return all;
}

std::string_view without_number(std::string_view word) {
  return word.substr(0, word.find_last_not_of("0123456789") + 1);
}

// "Site X (m)", "siteX" and "x_coord" all become "x".
std::string key_of(std::string_view name) {
  if (const std::size_t unit = name.find_first_of("(["); unit > 0) name = name.substr(0, unit);
  const std::vector<std::string> words = words_of(name);
  std::string all = joined(words);
  if (words.empty() || dictionary().contains(all)) return all;
  std::string telling;
  for (const std::string& word : words) {
    if (!is_among(word, kFillers) && !is_among(word, kUnits)) telling += word;
  }
  return telling.empty() ? words.back() : telling;
}

// Parts "latmin" and "lond" into two words each.
void split_fused_angle(std::vector<std::string>& words) {
  if (words.size() != 1) return;
  for (const std::string_view stem : {"lat", "long", "lon"}) {
    if (!words[0].starts_with(stem)) continue;
    const std::string rest = words[0].substr(stem.size());
    if (!is_among(rest, "d m s h dd deg min sec dec ns ew hem dir")) continue;
    words = {std::string(stem), rest == "s" ? "sec" : rest};
    return;
  }
}

ColumnName::Part part_named(const ColumnName& name) {
  using enum ColumnName::Part;
  const bool angle = name.fits(Role::kLatitude) || name.fits(Role::kLongitude);
  if (name.has_word(kDegreeWords) || (angle && name.has_word("d"))) return kDegrees;
  if (name.has_word(kMinuteWords) || (angle && name.has_word("m"))) return kMinutes;
  if (name.has_word(kSecondWords)) return kSeconds;
  const bool both = (name.has_word("n north") && name.has_word("s south")) ||
                    (name.has_word("e east") && name.has_word("w west"));
  if (both || name.has_word(kHemisphereWords) || (angle && name.has_word("h"))) return kHemisphere;
  return angle && name.has_word("s") ? kSeconds : kNone;
}

}  // namespace

ColumnName::ColumnName(std::string_view name) : text(name) {
  ranks.fill(kNoFit * kRanksPerFit);
  if (std::ranges::all_of(name, is_digit)) return;
  // Each reader that looks at a table meets the same names, and more than once.
  constexpr std::size_t kMostRemembered = 1000;
  thread_local std::unordered_map<std::string, ColumnName> known;
  if (const auto entry = known.find(text); entry != known.end()) {
    *this = entry->second;
    return;
  }
  words = words_of(name);
  split_fused_angle(words);
  const auto look_up = [this](std::string_view spelling, bool whole) {
    for (auto [entry, end] = dictionary().equal_range(spelling); entry != end; ++entry) {
      const auto [role, rank] = entry->second;
      int& best = ranks[static_cast<int>(role)];
      if (whole || rank >= kPartOfName * kRanksPerFit) best = std::min(best, rank);
    }
  };
  look_up(key_of(name), true);
  for (const std::string& word : words) {
    // A year or a zone may follow at once, as in x2000, but x1 is one of several.
    const std::string_view stem = without_number(word);
    look_up(stem.size() + 1 < word.size() ? stem : word, false);
  }

  part = part_named(*this);
  const bool pair = (fits(Role::kLatitude) && fits(Role::kLongitude)) ||
                    (fits(Role::kX) && fits(Role::kY) && part != Part::kHemisphere);
  for (const Role role : {Role::kX, Role::kY, Role::kLatitude, Role::kLongitude}) {
    int& best = ranks[static_cast<int>(role)];
    if (fits(role) && part > Part::kDegrees) best = kPartOfAngle * kRanksPerFit;
    if (pair && best >= kPartOfName * kRanksPerFit) best = kNoFit * kRanksPerFit;
  }
  for (const std::string_view unit : {"m metre metres meter meters", "km kilometres kilometers",
                                      "ft feet foot usft ftus", "yd yards", "mi miles"}) {
    if (has_word(unit)) length_unit = unit.substr(0, unit.find(' '));
  }
  if (known.size() == kMostRemembered) known.clear();
  known.emplace(text, *this);
}

bool ColumnName::has_word(std::string_view list) const {
  return std::ranges::any_of(words, [list](const auto& word) { return is_among(word, list); });
}

bool ColumnName::is_coordinate() const {
  return fits(Role::kX) || fits(Role::kY) || fits(Role::kLatitude) || fits(Role::kLongitude);
}

bool ColumnName::is_needed() const {
  return is_coordinate() || fits(Role::kDemand) || fits(Role::kFrom) || fits(Role::kTo) ||
         fits(Role::kCost);
}

bool ColumnName::may_be_load() const {
  return fits(Role::kDemand) ||
         has_word("load loads power rating rated capacity kw mw kva mva kwp mwp leistung");
}

bool is_unit(std::string_view cell) {
  if (cell.empty() || is_among(lower(cell), kUnits)) return true;
  if (cell.starts_with('(') || cell.starts_with('[')) return std::ranges::none_of(cell, is_digit);
  const std::vector<std::string> words = words_of(cell);
  const auto of_angles = [](const std::string& word) {
    return is_among(word, kDegreeWords) || is_among(word, kMinuteWords) ||
           is_among(word, kSecondWords) || is_among(word, kHemisphereWords) ||
           is_among(word, "decimal n s e w");
  };
  return joined(words).size() > 1 && std::ranges::all_of(words, of_angles);
}

Qualifier qualifier_of(std::string_view word) {
  const ColumnName name(word);
  const std::string key = joined(name.words);
  if (is_among(key, "utm gps cable line edge")) return Qualifier::kOfNext;
  if (is_among(key, "id no nr name number")) return Qualifier::kOfLabel;
  const bool unit = is_unit(word) && name.part != ColumnName::Part::kHemisphere && key != "t";
  return unit || is_among(key, "coord coordinate node bus wgs84") ? Qualifier::kOfPrevious
                                                                  : Qualifier::kNone;
}

RootWord root_word_in(std::string_view text) {
  constexpr std::string_view kSure =
      "substation substations oss osp ohvs root umspannwerk umspannwerke umspannstation "
      "umspannplattform ubergabestation sousstation subestacion subestacao sottostazione "
      "onderstation "
      "transformerstation transformatorstation postedelivraison posteelectrique";
  constexpr std::string_view kPossible =
      "depot hub source sink slack swing ref sub ss uw usw pdl poste poi pcc platform transformer "
      "trafo center centre concentrator gateway extgrid wurzel racine raiz";
  // Oss is a town.
  if (text == "Oss" || parse_decimal(text)) return RootWord::kNone;
  const std::vector<std::string> words = words_of(text);
  const std::string all = joined(words);
  bool sure = is_among(without_number(all), kSure) || contains(all, "substation") ||
              all.ends_with("transformerstation");
  for (const std::string& word : words) {
    if (is_among(word, "non not")) return RootWord::kNone;
    sure |= is_among(without_number(word), kSure);
  }
  if (sure) return RootWord::kSure;
  return is_among(without_number(all), kPossible) ? RootWord::kPossible : RootWord::kNone;
}

int truth_of(std::string_view cell) {
  const std::string word = lower(cell);
  if (is_among(word, "1 1.0 true t yes y wahr ja vrai oui si")) return 1;
  return is_among(word, "0 0.0 false f no n falsch nein faux non") ? 0 : -1;
}

}  // namespace cmst::io
