FROM maven:3.9-eclipse-temurin-17 AS build
WORKDIR /build
COPY mvnw pom.xml ./
COPY .mvn .mvn
COPY examples examples
COPY src/main src/main
RUN --mount=type=cache,target=/root/.m2 ./mvnw -B -q package -Dmaven.test.skip
RUN java -Djarmode=tools -jar target/switchback.jar extract --layers --destination layers

# ND4J needs glibc 2.35, so not Alpine. It unpacks its libraries into the user's home.
FROM eclipse-temurin:25-jre-noble
# Its libraries for ARM need OpenMP from the system; those for x86-64 bring their own.
RUN apt-get update && apt-get install -y --no-install-recommends libgomp1 && rm -rf /var/lib/apt/lists/*
RUN useradd --uid 10001 --create-home switchback && install -d -o switchback /data
WORKDIR /app
COPY --from=build /build/layers/dependencies/ ./
COPY --from=build /build/layers/application/ ./
USER 10001
# A trial start unpacks those libraries, and records the classes that it loads in Java's ahead-of-time cache.
RUN timeout 40 java -XX:AOTCacheOutput=/home/switchback/start.aot -Xlog:aot=off --sun-misc-unsafe-memory-access=allow \
      -jar switchback.jar --switchback.data-dir=/tmp/trial; [ $? = 124 ] && rm -r /tmp/trial
VOLUME /data
EXPOSE 8080
# The service divides what the heap leaves of the container's memory. The malloc settings make glibc
# return freed matrices to the system.
ENV SERVER_ADDRESS=0.0.0.0 \
    SWITCHBACK_DATA_DIR=/data \
    JDK_JAVA_OPTIONS=-XX:MaxRAMPercentage=35 \
    MALLOC_ARENA_MAX=2 \
    MALLOC_MMAP_THRESHOLD_=1048576
HEALTHCHECK --interval=10s --timeout=5s --start-period=60s \
  CMD ["bash", "-c", "exec 3<>/dev/tcp/127.0.0.1/${SERVER_PORT:-8080} && printf 'GET /actuator/health/readiness HTTP/1.0\\r\\nHost: localhost\\r\\n\\r\\n' >&3 && grep -q '^HTTP/1.1 200' <&3"]
ENTRYPOINT ["java", "-XX:AOTCache=/home/switchback/start.aot", "--sun-misc-unsafe-memory-access=allow", "-jar", "switchback.jar"]
