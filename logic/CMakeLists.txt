tacit_library(logic .)
