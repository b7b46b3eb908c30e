#include <fabo.hpp>
#include <iostream>

int main() { std::cout << fabo::route({60, 0, 80}, {40, 0, -20}, 1).length << '\n'; }
