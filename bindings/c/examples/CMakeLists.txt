cmake_minimum_required(VERSION 3.16)
project(rhetor_examples C CXX)

find_package(rhetor 0.1 REQUIRED)

add_executable(jobs jobs.cpp)
target_compile_features(jobs PRIVATE cxx_std_17)
target_link_libraries(jobs PRIVATE rhetor::rhetor)

add_executable(tree tree.c)
target_link_libraries(tree PRIVATE rhetor::static)
