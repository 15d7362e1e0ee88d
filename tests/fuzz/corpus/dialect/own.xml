<?xml version="1.0"?>
<mavlink><include>common.xml</include><messages>
<message id="50000" name="WINCH"><field type="uint8_t" name="id" instance="true"/><field type="float[2]" name="load"/><field type="char[8]" name="note"/><extensions/><field type="int64_t" name="more"/></message>
</messages></mavlink>
