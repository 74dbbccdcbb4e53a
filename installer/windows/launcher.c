/* Starts the Python in the runtime folder beside this program, inside this process, so that the
 * taskbar and Task Manager show BA Desktop. RUNTIME, PYTHON_DLL and MODULE come from the build. */

#include <windows.h>

#include <stdio.h>
#include <stdlib.h>
#include <wchar.h>

#define LONGEST_PATH 32768
#define COUNT(array) (sizeof(array) / sizeof(*(array)))

static int fail(void)
{
    const wchar_t *message = L"Some of BA Desktop's files are missing. Please install it again.";
#ifdef WINDOWED
    MessageBoxW(NULL, message, L"BA Desktop", MB_ICONERROR);
#else
    fwprintf(stderr, L"%ls\n", message);
#endif
    return 1;
}

static int launch(int argc, wchar_t **argv)
{
    static wchar_t path[LONGEST_PATH + COUNT(L"\\" RUNTIME L"\\" PYTHON_DLL)];
    if (!GetModuleFileNameW(NULL, path, LONGEST_PATH))
        return fail();
    wcscpy(wcsrchr(path, L'\\'), L"\\" RUNTIME);
    /* Packages expect Microsoft's C runtime beside python.exe, and Windows may have no other. */
    AddDllDirectory(path);
    wcscat(path, L"\\" PYTHON_DLL);

    HMODULE python = LoadLibraryExW(path, NULL, LOAD_WITH_ALTERED_SEARCH_PATH);
    FARPROC py_main = python ? GetProcAddress(python, "Py_Main") : NULL;
    wchar_t *options[] = {argv[0], L"-I", L"-m", MODULE};
    wchar_t **arguments = calloc(COUNT(options) + argc, sizeof(*arguments));
    if (!py_main || !arguments)
        return fail();
    memcpy(arguments, options, sizeof(options));
    memcpy(arguments + COUNT(options), argv + 1, (argc - 1) * sizeof(*argv));
    return ((int (*)(int, wchar_t **))(void *)py_main)(COUNT(options) + argc - 1, arguments);
}

#ifdef WINDOWED
int WINAPI wWinMain(HINSTANCE instance, HINSTANCE previous, PWSTR command, int show)
{
    return launch(__argc, __wargv);
}
#else
int wmain(int argc, wchar_t **argv)
{
    return launch(argc, argv);
}
#endif
