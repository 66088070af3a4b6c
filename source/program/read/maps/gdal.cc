#include "program/read/maps/gdal.h"

#include <cpl_conv.h>
#include <cpl_http.h>
#include <dlfcn.h>

namespace arcwave::io::gdal
{
  void *
  find_symbol(const char *name)
  {
    static void *const library = dlopen(ARCWAVE_GDAL_LIBRARY, RTLD_LAZY | RTLD_LOCAL);
    void *const        symbol  = library == nullptr ? nullptr : dlsym(library, name);
    if (symbol == nullptr)
      throw std::runtime_error("this map needs GDAL, and " ARCWAVE_GDAL_LIBRARY
                               " cannot be loaded");
    return symbol;
  }

  Guard::Guard()
  {
    ARCWAVE_GDAL(CPLPushErrorHandler)(ARCWAVE_GDAL(CPLQuietErrorHandler));
    ARCWAVE_GDAL(CPLErrorReset)();
    const CPLHTTPFetchCallbackFunc refuse = [](const char *, auto...) {
      auto *result =
        static_cast<CPLHTTPResult *>(ARCWAVE_GDAL(CPLCalloc)(1, sizeof(CPLHTTPResult)));
      result->nStatus = 1;
      return result;
    };
    ARCWAVE_GDAL(CPLHTTPPushFetchCallback)(refuse, nullptr);
  }

  Guard::~Guard()
  {
    ARCWAVE_GDAL(CPLHTTPPopFetchCallback)();
    ARCWAVE_GDAL(CPLPopErrorHandler)();
  }

  std::string
  Guard::take_message() const
  {
    std::string message = decode(ARCWAVE_GDAL(CPLGetLastErrorMsg)());
    ARCWAVE_GDAL(CPLErrorReset)();
    std::replace(message.begin(), message.end(), '\n', ' ');
    return message;
  }
} // namespace arcwave::io::gdal
