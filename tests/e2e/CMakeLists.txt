find_package(nlohmann_json REQUIRED)

cmst_test(e2e
  SOURCES job.cpp process.cpp workloads.cpp certificate_test.cpp checkpoint_test.cpp errors_test.cpp
          limits_test.cpp optimum_test.cpp rules_test.cpp signals_test.cpp slurm_test.cpp
          two_hosts_test.cpp
  LIBRARIES nlohmann_json::nlohmann_json
  LABELS e2e
  # In these, mpirun leaves the ranks one second.
  ALONE Signal.TermOrIntAtMpirunLeavesEnoughTime:Signal.AfterAWorkerWasKilled)
target_compile_definitions(e2e_test PRIVATE CMST_PROGRAM="$<TARGET_FILE:cmst>"
                                            CMST_CHECKER="$<TARGET_FILE:cmst-check>")
add_dependencies(e2e_test cmst)

foreach(algorithm partition cut price)
  add_test(NAME FaultCampaign/${algorithm}
           COMMAND python3 ${PROJECT_SOURCE_DIR}/scripts/fault_campaign.py --cmst $<TARGET_FILE:cmst>
                   --algorithm ${algorithm} --kills 6)
  set_tests_properties(FaultCampaign/${algorithm} PROPERTIES LABELS e2e TIMEOUT 600)
endforeach()
