#pragma once

// The formats of a tree. All readers throw InputError.

#include <optional>
#include <string>
#include <vector>

#include "io/read_tree/stated_tree.hpp"
#include "io/text/header.hpp"
#include "io/text/source.hpp"

namespace cmst::io {

/// No tree has so many edges, or rows. Readers stop there, so that a huge file takes little memory.
inline constexpr std::size_t kMostStatedEdges = 2 * std::size_t{kMaxVertices};

/// Rows of vertices that no header or key explains.
using BareRows = std::vector<std::vector<std::string>>;

/// Whether a text is JSON or windIO's YAML, and so no table.
bool is_document(const Source& source);

/// In whichever of the formats below it has. `format` is that of TreeOptions.
StatedTree read_stated_tree(const Source& source, const Dataset& dataset,
                            const std::string& format);

/// A result, GeoJSON, or any JSON with edges, parents or groups. `format` is that of TreeOptions.
StatedTree read_json_tree(const Source& source, const Dataset& dataset, const std::string& format);

/// A table of edges, or bare rows.
StatedTree read_text_tree(const Source& source, const Dataset& dataset, const std::string& format);

/// The turbines go by their identifiers, or else by the order of the terminals.
StatedTree read_windio_tree(const Source& source, const Dataset& dataset);

/// The rows as an array of parents or as groups of terminals, if that fits them better than
/// `edges`, which is their reading as edges, if they have one. Fails the source if two readings
/// fit.
std::optional<StatedTree> read_bare_rows(const Source& source, const BareRows& rows,
                                         const std::vector<StatedEdge>& edges,
                                         const Dataset& dataset, const std::string& format);

/// Whether a cell stands for the parent that a root lacks, as -1 and None do.
bool is_no_parent(std::string_view cell);

/// Finds an edge's type of cable and its route among a table's columns or an object's members.
class EdgeColumns {
 public:
  EdgeColumns(const Header& header, const Dataset& dataset);

  void complete(StatedEdge& edge, const std::vector<std::string_view>& cells) const;

 private:
  const Dataset* dataset_;
  /// The columns that name a cable's type, and those that do so if they hold a known one.
  std::vector<int> sure_;
  std::vector<int> possible_;
};

}  // namespace cmst::io
