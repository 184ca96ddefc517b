// Stands in for the Arduino core, so that the sketch can be compiled without it.
#pragma once

#include <stddef.h>
#include <stdint.h>

#define LOW 0
#define HIGH 1
#define OUTPUT 1
#define LED_BUILTIN 13

void pinMode(uint8_t pin, uint8_t mode);
void digitalWrite(uint8_t pin, uint8_t level);
unsigned long micros();

struct HardwareSerial {
    void begin(unsigned long baud);
    size_t write(const uint8_t *bytes, size_t length);
    void flush();
    int read();
};

extern HardwareSerial Serial1;
