# From the repository's root:
#   docker build -f docker/Dockerfile -t freight-twin .
#   docker run --rm --user "$(id -u):$(id -g)" -v "$PWD:/data" freight-twin run krakow-demo --out out/demo
FROM python:3.11-slim-bookworm

RUN apt-get update \
    && apt-get install -y --no-install-recommends libx11-6 libxext6 libxrender1 libgl1 libatomic1 libexpat1 \
    && rm -rf /var/lib/apt/lists/*

COPY pyproject.toml requirements.lock README.md LICENSE /src/
COPY twin /src/twin
COPY scenarios /src/scenarios
COPY sumo_networks /src/sumo_networks
RUN pip install --no-cache-dir --constraint /src/requirements.lock /src && rm -rf /src

RUN useradd --create-home --uid 1000 twin && install -d -o twin -g twin /data
USER twin
WORKDIR /data
# Compiled solvers and downloaded maps stay in the mounted folder, whichever user runs the container.
ENV XDG_CACHE_HOME=/data/.cache NUMBA_CACHE_DIR=/data/.cache/numba
ENTRYPOINT ["twin"]
CMD ["--help"]
