@node "%~dp0..\..\lib\as-hermesc.js" %*
