#include "lp/simplex/simplex.hpp"

#include <gtest/gtest.h>

#include "lp/fixtures.hpp"

namespace cmst::lp {
namespace {

// Sparse vectors of small integers over the indices from `first` up to `end`.
Packed random_vectors(Random& random, int count, int first, int end, int low, int high) {
  Packed packed;
  for (int i = 0; i < count; ++i) {
    for (int index = first; index < end; ++index) {
      if (random.chance(0.25)) packed.put(index, random.chance(0.8) ? 1 : 2);
    }
    packed.close(static_cast<double>(random.between(low, high)));
  }
  return packed;
}

// Both solvers go through the same edits, and each keeps its own basis.
TEST(DenseSimplex, AgreesWithClpThroughAddedAndDeletedRowsAndColumns) {
  const Problem problem({0}, 1);
  LooseEffort effort(problem);
  int below_artificial = 0;
  for (int seed = 0; seed < 60; ++seed) {
    Random random(seed);
    const std::unique_ptr<Simplex> both[] = {make_dense_simplex(effort), make_clp_simplex(effort)};
    Simplex& dense = *both[0];
    const int equations = 4 + random.below(12);
    for (const auto& simplex : both) simplex->reset(equations);
    for (int round = 0; round < 8; ++round) {
      const int rows = static_cast<int>(dense.duals().size());
      const Packed columns = random_vectors(random, 25, 0, rows, 1, 20);
      const int width = static_cast<int>(dense.values().size()) + columns.count();
      const Packed cuts = random_vectors(random, 2, 1, width, 1, 2);
      const std::vector<int> deleted{1 + random.below(10), 11 + random.below(10)};
      for (const auto& simplex : both) {
        simplex->add_columns(columns);
        simplex->add_rows(cuts);
        simplex->solve(200);
        simplex->delete_columns(deleted);
        simplex->solve(200);
      }
      ASSERT_NEAR(dense.objective(), both[1]->objective(), 1e-4) << seed;
      below_artificial += dense.objective() < 199 ? 1 : 0;

      const Packed trial = random_vectors(random, 1, 1, width - 2, 2, 3);
      ASSERT_NEAR(dense.probe(trial, 1000)[0], both[1]->probe(trial, 1000)[0], 1e-4) << seed;
      const std::vector<std::uint8_t> basis = dense.basis();
      if (basis.back() != 0 && both[1]->basis().back() != 0) {
        for (const auto& simplex : both) simplex->delete_rows({{rows + 1}});
      } else {
        dense.set_basis(basis);
        ASSERT_EQ(dense.basis(), basis) << seed;
      }
    }
  }
  EXPECT_GT(below_artificial, 200);
}

}  // namespace
}  // namespace cmst::lp
