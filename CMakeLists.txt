cmake_minimum_required(VERSION 3.20)
project(negweights LANGUAGES CXX)

option(NEGWEIGHTS_WERROR "Treat compiler warnings as errors" OFF)
option(NEGWEIGHTS_SANITIZE "Build with ASan and UBSan" OFF)

set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(PYBIND11_FINDPYTHON ON)
find_package(pybind11 CONFIG REQUIRED)

file(GLOB bindings CONFIGURE_DEPENDS fast/bindings/*.cpp)
pybind11_add_module(_core NO_EXTRAS ${bindings})
# Two units compile much sooner than one a file, since the files share most of their templates.
set_target_properties(_core PROPERTIES UNITY_BUILD ON UNITY_BUILD_MODE GROUP)
set_source_files_properties(${bindings} PROPERTIES UNITY_GROUP rest)
set_source_files_properties(fast/bindings/sampling.cpp fast/bindings/height_steps.cpp
                            fast/bindings/pilot.cpp fast/bindings/steps.cpp
                            PROPERTIES UNITY_GROUP chains)
target_include_directories(_core PRIVATE fast)
# A fused multiply-add rounds differently, and a seed must give one result on every CPU.
target_compile_options(_core PRIVATE -ffp-contract=off -fno-math-errno -Wall -Wextra -Wshadow -Wconversion -Wno-sign-conversion)

if(NEGWEIGHTS_WERROR)
  target_compile_options(_core PRIVATE -Werror)
endif()
if(NEGWEIGHTS_SANITIZE)
  set(sanitizers -fsanitize=address,undefined -fno-sanitize-recover=all)
  target_compile_options(_core PRIVATE ${sanitizers} -O1 -g1 -UNDEBUG -D_GLIBCXX_ASSERTIONS)
  target_link_options(_core PRIVATE ${sanitizers})
endif()

install(TARGETS _core LIBRARY DESTINATION negweights)
