"""WeasyPrint's system libraries. `python -m asrp_report.render.system` installs them where it may."""

import os
import shutil
import subprocess
import sys

_COMMANDS = {
    "apt-get": "apt-get update && apt-get install -y libpango-1.0-0 libpangoft2-1.0-0 libharfbuzz-subset0",
    "dnf": "dnf install -y pango",
    "pacman": "pacman -S --noconfirm pango",
    "apk": "apk add pango harfbuzz-subset",
    "zypper": "zypper install -y libpango-1_0-0",
    "brew": "brew install pango",
}
_WINDOWS = "winget install MSYS2.MSYS2, then in its UCRT64 shell: pacman -S mingw-w64-ucrt-x86_64-pango"


def install_command() -> str:
    """The command that installs Pango on this machine."""
    if sys.platform == "win32":
        return _WINDOWS
    manager = next(
        (name for name in _COMMANDS if shutil.which(name)), "brew" if sys.platform == "darwin" else "apt-get"
    )
    command = _COMMANDS[manager]
    return command if manager == "brew" or os.geteuid() == 0 else f"sudo sh -c '{command}'"


def _has_libraries() -> bool:
    return subprocess.run([sys.executable, "-c", "import weasyprint"], capture_output=True).returncode == 0


def main() -> None:
    """Installs Pango if it is missing, or exits with the command that would."""
    if _has_libraries():
        return
    command = install_command()
    if sys.platform != "win32":
        print(f"Installing WeasyPrint's system libraries: {command}", flush=True)
        subprocess.run(command if sys.stdin.isatty() else command.replace("sudo ", "sudo -n "), shell=True)
    if not _has_libraries():
        sys.exit(f"WeasyPrint's system libraries are missing. Install them with:\n  {command}")


if __name__ == "__main__":
    main()
