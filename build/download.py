"""Downloads and unpacks conda packages with py-rattler, for a machine without a conda client.

Usage: download.py CHANNEL PLATFORM FOLDER MATCH_SPEC...
"""

import asyncio
import sys
from pathlib import Path

from rattler import Client, Gateway, MatchSpec  # type: ignore[import-not-found]
from rattler.package_streaming import download_to_path, extract  # type: ignore[import-not-found]


async def download(channel: str, platform: str, folder: Path, spec: str) -> None:
    gateway = Gateway(cache_dir=folder / "index")
    lists = await gateway.query([channel], [platform, "noarch"], [MatchSpec(spec)], recursive=False)
    records = [record for records in lists for record in records]
    if not records:
        sys.exit(f"{channel} has no {spec} for {platform}")
    record = max(records, key=lambda record: (record.build_number, record.file_name))
    archive = folder / record.file_name
    await download_to_path(Client.default_client(), record.url, archive)
    sha256, _ = extract(archive, archive.with_suffix(""))
    if sha256 != record.sha256:
        sys.exit(f"{record.file_name} does not have the SHA-256 that {channel} lists")


if __name__ == "__main__":
    channel, platform, folder, *specs = sys.argv[1:]
    for spec in specs:
        asyncio.run(download(channel, platform, Path(folder), spec))
