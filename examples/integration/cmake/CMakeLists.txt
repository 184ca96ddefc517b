cmake_minimum_required(VERSION 3.21)
project(host C)

find_program(KITC kitc REQUIRED)
cmake_path(SET PANEL NORMALIZE "${CMAKE_CURRENT_SOURCE_DIR}/../display/panel.kmc")
set(OUT "${CMAKE_CURRENT_BINARY_DIR}")

# The depfile adds every include, font and picture that the project reads.
add_custom_command(
  OUTPUT "${OUT}/panel.EEP" "${OUT}/panel.h" "${OUT}/panel_upload.h"
  COMMAND "${KITC}" build "${PANEL}" --quiet -o "${OUT}/panel.EEP" --depfile "${OUT}/panel.d"
  COMMAND "${KITC}" export "${PANEL}" -o "${OUT}/panel.h"
  COMMAND "${KITC}" export "${OUT}/panel.EEP" --upload-file -o "${OUT}/panel_upload.h"
  DEPENDS "${PANEL}"
  DEPFILE "${OUT}/panel.d"
  COMMENT "Building the display's project"
  VERBATIM)

add_executable(host ../host.c "${OUT}/panel.h" "${OUT}/panel_upload.h")
target_include_directories(host PRIVATE "${OUT}")
