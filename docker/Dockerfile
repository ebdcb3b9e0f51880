# Build from the repository's root: docker build -f docker/Dockerfile -t ahb .
FROM mcr.microsoft.com/dotnet/sdk:10.0 AS build
WORKDIR /source
COPY .editorconfig global.json Directory.*.props README.md ./
COPY examples examples
COPY python/src python/src
COPY src src
RUN dotnet publish src/Ahb.Cli --output /opt/ahb

FROM mcr.microsoft.com/dotnet/aspnet:10.0
COPY --from=build /opt/ahb /opt/ahb
ENV PATH="/opt/ahb:$PATH" XDG_CONFIG_HOME=/config
# A volume mounted on one of these folders takes over its owner and mode, which lets any --user write there.
RUN install -d -m 1777 -o "$APP_UID" /config /data
USER $APP_UID
WORKDIR /data
ENTRYPOINT ["ahb"]
