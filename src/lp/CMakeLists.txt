find_package(PkgConfig REQUIRED)
pkg_check_modules(Clp REQUIRED IMPORTED_TARGET clp)
find_package(Boost REQUIRED)

cmst_library(lp
  SOURCES
    # The instance in arcs, subtrees and rows
    arcs.cpp network.cpp pool.cpp row.cpp subtree.cpp
    # The linear program and its solvers
    basis_inverse.cpp clp_simplex.cpp dense_pivoting.cpp dense_simplex.cpp program.cpp terms.cpp
    # Pricing and the bounds that it proves
    arc_pricer.cpp canonical_pricer.cpp enumeration.cpp pool_pricer.cpp pricer.cpp prices.cpp
    quick_bound.cpp subtree_pricer.cpp
    # Cuts
    cut_store.cpp growing_set.cpp separator.cpp set_cuts.cpp subset_rows.cpp support.cpp
    # One prefix
    opening.cpp relaxation.cpp tightener.cpp witness.cpp
    # The search
    branching.cpp choice.cpp decision.cpp engine.cpp frontier.cpp primer.cpp root.cpp
    # Trees
    primal.cpp recombiner.cpp scout.cpp
  PUBLIC cmst_model cmst_heuristic Boost::headers
  PRIVATE PkgConfig::Clp)
