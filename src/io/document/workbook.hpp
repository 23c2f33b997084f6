#pragma once

#include <memory>
#include <string>
#include <vector>

#include "io/document/sheet_reader.hpp"
#include "io/document/zip_archive.hpp"

namespace cmst::io {

/// The worksheets of an .xlsx file (ECMA-376). All its methods throw InputError.
class Workbook {
 public:
  struct Sheet {
    std::string name;
    bool hidden;
    std::string part;
  };
  struct Cells {
    std::shared_ptr<const Source> source;
    SheetDoubts doubts;
    /// The notes on its cells: a reference such as B3, and the text.
    std::vector<std::pair<std::string, std::string>> notes;
  };

  explicit Workbook(ZipArchive& archive);

  const std::vector<Sheet>& sheets() const { return sheets_; }
  Cells read(const Sheet& sheet);

 private:
  Source unpack(const std::string& part);
  XmlDocument parse(const std::string& part);
  void read_strings(const std::string& part);
  void read_notes(const Sheet& sheet, Cells& cells);
  void read_styles(const std::string& part);

  ZipArchive& archive_;
  std::vector<Sheet> sheets_;
  SharedParts shared_;
  bool manual_ = false;
  std::size_t made_ = 0;
};

}  // namespace cmst::io
