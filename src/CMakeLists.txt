set(objects)

# Counting edges is cheap enough for the tests to share the fuzzers' build. Tracing comparisons, as
# -fsanitize=fuzzer-no-link would, is not.
if(SOFTGL_FUZZERS)
  add_compile_options(-fsanitize-coverage=inline-8bit-counters,pc-table)
endif()

function(softgl_add_objects name)
  add_library(${name} OBJECT ${ARGN})
  target_include_directories(${name} PUBLIC ${PROJECT_SOURCE_DIR}/src ${PROJECT_SOURCE_DIR}/include)
  set(objects ${objects} $<TARGET_OBJECTS:${name}> PARENT_SCOPE)
endfunction()

# Only the unit tests get the code generators of other processors, to check what they write.
if(CMAKE_SYSTEM_PROCESSOR MATCHES "x86_64|AMD64")
  set(foreign_generators "neon")
elseif(CMAKE_SYSTEM_PROCESSOR MATCHES "aarch64|arm64")
  set(foreign_generators "x86")
else()
  set(foreign_generators "neon|x86")
endif()
set(foreign_pattern "/backend/(${foreign_generators})/[^/]*$")
file(GLOB foreign_sources CONFIGURE_DEPENDS backend/*/*.c)
list(FILTER foreign_sources INCLUDE REGEX ${foreign_pattern})

# A *_kernel.c file is compiled once for each instruction set: see base/simd.h.
set(kernels)
foreach(folder base format ir glsl backend routine geometry raster render gl)
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${folder}/*.c)
  list(FILTER sources EXCLUDE REGEX ${foreign_pattern})
  if(sources)
    softgl_add_objects(softgl_${folder} ${sources})
    list(FILTER sources INCLUDE REGEX "_kernel\\.c$")
    list(APPEND kernels ${sources})
  endif()
endforeach()
target_compile_definitions(softgl_gl PRIVATE SOFTGL_VERSION="${PROJECT_VERSION}")

# Unoptimised, every inlined vector gets a place of its own, and one frame outgrows a small stack.
set_source_files_properties(${kernels} PROPERTIES COMPILE_OPTIONS -O2)

if(kernels AND CMAKE_SYSTEM_PROCESSOR MATCHES "x86_64|AMD64")
  set(avx2_flags -mavx2 -mfma -mf16c -mbmi -mbmi2 -mpopcnt)
  softgl_add_objects(softgl_kernels_avx2 ${kernels})
  target_compile_options(softgl_kernels_avx2 PRIVATE ${avx2_flags} -DSIMD_AVX2)
  softgl_add_objects(softgl_kernels_avx512 ${kernels})
  target_compile_options(softgl_kernels_avx512 PRIVATE ${avx2_flags} -mavx512f -mavx512dq
                                                       -mavx512bw -mavx512vl -DSIMD_AVX512)
endif()

# Every internal symbol, for unit tests.
add_library(softgl_internal STATIC EXCLUDE_FROM_ALL ${objects} ${foreign_sources})
target_include_directories(softgl_internal PUBLIC ${PROJECT_SOURCE_DIR}/src
                                                  ${PROJECT_SOURCE_DIR}/include)
target_link_libraries(softgl_internal PUBLIC Threads::Threads m)

add_subdirectory(platform)
