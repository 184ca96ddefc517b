cmake_minimum_required(VERSION 3.21)
project(host C)

find_program(KITC kitc REQUIRED)
cmake_path(SET PANEL NORMALIZE "${CMAKE_CURRENT_SOURCE_DIR}/../display/panel.kmc")
set(OUT "${CMAKE_CURRENT_BINARY_DIR}")

# A first export tells which files the driver has.
set(EXPORT_DRIVER "${KITC}" export "${PANEL}" --driver c -o "${OUT}/driver")
execute_process(COMMAND ${EXPORT_DRIVER} COMMAND_ERROR_IS_FATAL ANY)
file(GLOB DRIVER "${OUT}/driver/*.[ch]")

# The depfile adds every include, font and picture that the project reads.
add_custom_command(
  OUTPUT "${OUT}/panel.EEP" "${OUT}/panel_upload.h" ${DRIVER}
  COMMAND "${KITC}" build "${PANEL}" --quiet -o "${OUT}/panel.EEP" --depfile "${OUT}/panel.d"
  COMMAND "${KITC}" export "${OUT}/panel.EEP" --upload-file -o "${OUT}/panel_upload.h"
  COMMAND ${EXPORT_DRIVER}
  DEPENDS "${PANEL}"
  DEPFILE "${OUT}/panel.d"
  COMMENT "Building the display's project"
  VERBATIM)

add_executable(host ../host.c ../serial.c "${OUT}/panel_upload.h" ${DRIVER})
target_include_directories(host PRIVATE "${OUT}" "${OUT}/driver")
