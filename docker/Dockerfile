# From the repository's root: docker build -f docker/Dockerfile -t streamavg .
FROM mcr.microsoft.com/dotnet/sdk:10.0 AS build
WORKDIR /source
COPY . .
RUN dotnet publish src/StreamAverager.Cli -c Release -o /app

FROM mcr.microsoft.com/dotnet/aspnet:10.0
COPY --from=build /app /app
COPY configs /app/configs
COPY docker/healthcheck /app/healthcheck
RUN mkdir /data && chown "$APP_UID" /data
USER $APP_UID
WORKDIR /data
VOLUME /data
HEALTHCHECK --interval=10s --timeout=3s --start-period=10s CMD ["bash", "/app/healthcheck"]
ENTRYPOINT ["/app/streamavg"]
CMD ["run", "/app/configs/p300.yaml", "--service", "--state", "state", "--monitor"]
