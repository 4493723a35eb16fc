@echo off
rem The beltrami command on Windows. It leaves out the tuning in environment.sh.
setlocal
for %%H in ("%~dp0..") do set "BELTRAMI_DIR=%%~fH"

set "BELTRAMI_JAVA=java"
if defined JAVA_HOME set "BELTRAMI_JAVA=%JAVA_HOME:"=%\bin\java.exe"
if defined JAVA_HOME if exist "%BELTRAMI_JAVA%" goto run
if not defined JAVA_HOME where /q java && goto run
echo beltrami: cannot find "%BELTRAMI_JAVA%". Install a JDK from 17 to 25, or set JAVA_HOME. 1>&2
exit /b 1

:run
"%BELTRAMI_JAVA%" -XX:MaxRAMPercentage=60 -Dfile.encoding=UTF-8 --enable-native-access=ALL-UNNAMED -Dsun.misc.unsafe.memory.access=allow "-Dbeltrami.home=%BELTRAMI_DIR%" %BELTRAMI_JAVA_OPTS% -cp "%BELTRAMI_DIR%\lib\*" dev.beltrami.notebook.internal.command.Main %*
exit /b %ERRORLEVEL%
