@echo off
rem Runs the command line, after building it if there is no build.
setlocal DisableDelayedExpansion
set "root=%~dp0"
set "java=java"
if defined JAVA_HOME set "java=%JAVA_HOME%\bin\java"

"%java%" -version >nul 2>&1
if errorlevel 1 (
  echo mhdm: Java was not found. Install it, or set JAVA_HOME. 1>&2
  exit /b 1
)

if exist "%root%target\mhdm.jar" goto run
echo mhdm: building, which is needed once 1>&2
call mvn -q -B -f "%root%pom.xml" -Dmaven.test.skip package 1>&2
if errorlevel 1 (
  echo mhdm: The build failed. It needs Maven and JDK 17 or later. 1>&2
  exit /b 1
)

:run
rem Java would take the end of "my folder\" for an escaped quote, unless the backslash is doubled.
rem The mark at the end keeps the variable from being empty.
set typed=%* --end
set typed=%typed:\"=\\"%
rem docs/speed.md gives the reason for each flag.
set flags=-XX:MaxRAMPercentage=75 -XX:MaxInlineLevel=6 -XX:FreqInlineSize=60 -XX:InlineSmallCode=500 -XX:LoopPercentProfileLimit=100
"%java%" %flags% -jar "%root%target\mhdm.jar" %typed:~0,-6%
exit /b %errorlevel%
