@echo off
rem Windows has no download step: this runs the installed Maven.
where mvn >nul 2>nul || (
  echo Install Maven 3.8 or later, or run ./mvnw from Git Bash. 1>&2
  exit /b 1
)
mvn %*
