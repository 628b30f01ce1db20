# Scenes whose pixels have one hash each, on every processor. They need only libsoftgl.
add_executable(scenes main.c support.c fragments.c geometry.c legacy.c shading.c textures.c)
target_link_libraries(scenes PRIVATE softgl)

set(hashes ${CMAKE_CURRENT_SOURCE_DIR}/hashes.txt)
add_test(NAME scenes COMMAND scenes ${hashes})
add_custom_target(renew_hashes COMMAND scenes --renew ${hashes} USES_TERMINAL)

add_test(NAME scenes_exact_maths
         COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/exact_maths_test.sh ${CMAKE_NM} $<TARGET_FILE:softgl>)
