mod font;
