# The build step behind tacit_embed.
file(GLOB files ${folder}/*)
set(entries "")
foreach(path ${files})
  get_filename_component(file_name ${path} NAME)
  file(SIZE ${path} size)
  file(READ ${path} bytes HEX)
  string(REGEX REPLACE "(..)" "\\\\x\\1" bytes "${bytes}")
  string(APPEND entries "    {\"${file_name}\", {\"${bytes}\", ${size}}},\n")
endforeach()
file(WRITE ${output} "#include <map>
#include <string_view>
namespace tacit::embedded {
const std::map<std::string_view, std::string_view>& ${name}() {
  static const std::map<std::string_view, std::string_view> files{\n${entries}  };
  return files;
}
}\n")
