# Makes HiGHS quick to build for tests, whose integer programs are tiny. highs-sys ignores cargo's
# profile, so this goes in as CMAKE_TOOLCHAIN_FILE. Do not use it for a release.
set(CMAKE_C_FLAGS_RELEASE "-O0 -DNDEBUG" CACHE STRING "")
set(CMAKE_CXX_FLAGS_RELEASE "-O0 -DNDEBUG" CACHE STRING "")
set(CMAKE_UNITY_BUILD ON CACHE BOOL "")
