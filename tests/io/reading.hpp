#pragma once

#include <gtest/gtest.h>

#include <cstdlib>
#include <filesystem>
#include <initializer_list>
#include <string>

#include "io/describe.hpp"
#include "io/read/read_dataset.hpp"
#include "io/text/files.hpp"
#include "model/errors.hpp"

namespace cmst::io {

inline ReadOptions with_capacity(const char* capacity, const char* name = "") {
  ReadOptions options;
  options.capacity = capacity;
  options.name = name;
  return options;
}

/// With costs in whole units.
inline ReadOptions with_columns(const char* columns) {
  ReadOptions options = with_capacity("9");
  options.columns = columns;
  options.decimals = 0;
  return options;
}

inline std::string sample(const std::string& name) {
  return CMST_SOURCE_DIR "/tests/io/samples/" + name;
}

inline Dataset parse(const std::string& text, const ReadOptions& options = with_capacity("9")) {
  return parse_dataset("in", text, options);
}

/// Each vertex as "label:demand" with its costs to those before it, in the user's units.
inline std::string spell(const Dataset& dataset) {
  std::string text;
  for (Vertex u = 0; u < dataset.problem.size(); ++u) {
    text += (u == 0 ? "" : " | ") + dataset.labels[u] + ":" +
            format_load(dataset, dataset.problem.demand(u));
    for (Vertex v = 0; v < u; ++v) {
      const Cost cost = dataset.problem.cost(u, v);
      text.append(" ").append(cost == kNoEdge ? "-" : format_cost(dataset, cost));
    }
  }
  return text;
}

/// The message of the InputError that the action throws; empty if it throws none.
template <class Action>
std::string error_of(const Action& action) {
  try {
    action();
  } catch (const InputError& error) {
    return error.what();
  }
  return "";
}

/// The dataset as `spell` gives it, or the error's message.
inline std::string outcome(const std::string& text,
                           const ReadOptions& options = with_capacity("9")) {
  std::string spelled;
  const std::string error = error_of([&] { spelled = spell(parse(text, options)); });
  return spelled + error;
}

/// As outcome, with costs in whole units.
inline std::string whole(const std::string& text, ReadOptions options = with_capacity("9")) {
  options.decimals = 0;
  return outcome(text, options);
}

inline testing::AssertionResult has(const std::string& text, const std::string& part) {
  if (text.find(part) != std::string::npos) return testing::AssertionSuccess();
  return testing::AssertionFailure() << "no \"" << part << "\" in: " << text;
}

inline std::string notices(const Dataset& dataset) {
  std::string text;
  for (const std::string& notice : dataset.notices) text += notice + "\n";
  return text;
}

/// Each case is a file and a part of its error.
inline void expect_refused(std::initializer_list<std::pair<const char*, const char*>> cases) {
  for (const auto& [text, error] : cases) EXPECT_TRUE(has(outcome(text), error)) << text;
}

inline std::string replaced(std::string text, const std::string& old, const std::string& fresh) {
  for (std::size_t at = 0; (at = text.find(old, at)) != std::string::npos; at += fresh.size()) {
    text.replace(at, old.size(), fresh);
  }
  return text;
}

/// A test with a folder of its own.
class InFolder : public testing::Test {
 protected:
  void SetUp() override {
    folder = testing::TempDir() + "cmst-io-XXXXXX";
    ASSERT_NE(mkdtemp(folder.data()), nullptr);
  }
  void TearDown() override { std::filesystem::remove_all(folder); }
  std::string put(const std::string& name, const std::string& content) const {
    write_atomically(folder + "/" + name, content);
    return folder + "/" + name;
  }
  std::string folder;
};

/// A test on the public instances.
class PublicFiles : public testing::Test {
 protected:
  void SetUp() override {
    if (std::getenv("CMST_DATA") == nullptr) GTEST_SKIP() << "CMST_DATA is not set";
  }
  static Dataset read(const std::string& name, const ReadOptions& options = {}) {
    return read_dataset(std::string(std::getenv("CMST_DATA")) + "/" + name, options);
  }
};

}  // namespace cmst::io
