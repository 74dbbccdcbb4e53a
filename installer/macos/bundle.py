"""What the application bundle tells macOS about itself."""

from __future__ import annotations

from typing import Any

from workshop import NAME, version

IDENTIFIER = "org.ba-desktop.BADesktop"
OLDEST_MACOS = (13, 0)
ARCHITECTURES = {"arm64": "apple-silicon", "x86_64": "intel"}
ICON = "icon.icns"
_PROJECT_TYPE = f"{IDENTIFIER}.project"

ENTITLEMENTS = {
    # ctypes and cffi write small functions into memory.
    "com.apple.security.cs.allow-unsigned-executable-memory": True,
    # The LGPL lets a user put in their own build of Qt, which our identity has not signed.
    "com.apple.security.cs.disable-library-validation": True,
}


def information() -> dict[str, Any]:
    """Info.plist."""
    return {
        "CFBundleIdentifier": IDENTIFIER,
        "CFBundleName": NAME,
        "CFBundleDisplayName": NAME,
        "CFBundleShortVersionString": version(),
        "CFBundleVersion": version(),
        "CFBundleIconFile": ICON,
        # PyInstaller could otherwise take these two from `ba`, and the window would never show.
        "CFBundleExecutable": NAME,
        "LSBackgroundOnly": False,
        "LSApplicationCategoryType": "public.app-category.healthcare-fitness",
        "LSMinimumSystemVersion": ".".join(map(str, OLDEST_MACOS)),
        "NSHighResolutionCapable": True,
        "NSPrincipalClass": "NSApplication",
        "CFBundleDocumentTypes": [
            {
                "CFBundleTypeName": f"{NAME} project",
                "CFBundleTypeIconFile": ICON,
                "CFBundleTypeRole": "Editor",
                "LSHandlerRank": "Owner",
                "LSItemContentTypes": [_PROJECT_TYPE],
            }
        ],
        "UTExportedTypeDeclarations": [
            {
                "UTTypeIdentifier": _PROJECT_TYPE,
                "UTTypeDescription": f"{NAME} project",
                "UTTypeIconFile": ICON,
                "UTTypeConformsTo": ["public.data", "public.content"],
                "UTTypeTagSpecification": {"public.filename-extension": ["baproj"]},
            }
        ],
    }
