# Against an installed Tacit:  cmake -S examples -B /tmp/example && cmake --build /tmp/example
cmake_minimum_required(VERSION 3.25)
project(TacitExample LANGUAGES CXX)

find_package(Tacit 0.1 REQUIRED)

add_executable(learn_and_monitor learn_and_monitor.cpp)
target_link_libraries(learn_and_monitor PRIVATE Tacit::learner Tacit::monitor)
