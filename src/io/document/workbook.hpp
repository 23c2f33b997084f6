#pragma once

#include <memory>
#include <string>
#include <vector>

#include "io/document/xml.hpp"
#include "io/document/zip_archive.hpp"
#include "io/text/made_table.hpp"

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
    /// Rows with content that a filter or the user hid.
    int hidden_rows = 0;
  };

  explicit Workbook(ZipArchive& archive);

  const std::vector<Sheet>& sheets() const { return sheets_; }
  /// A formula counts by the value that was saved with it.
  Cells read(const Sheet& sheet);

 private:
  XmlDocument parse(const std::string& part);
  void put_cell(MadeTable& table, int column, XmlElement cell) const;

  ZipArchive& archive_;
  std::vector<Sheet> sheets_;
  std::vector<std::string> strings_;
  std::size_t made_ = 0;
};

}  // namespace cmst::io
