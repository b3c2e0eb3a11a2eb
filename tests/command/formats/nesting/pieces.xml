<?xml version="1.0" encoding="UTF-8"?>
<nesting xmlns="http://www.fe.up.pt/~esicup/nesting.xsd">
  <name>Wedges</name>
  <problem>
    <boards><piece id="board0" quantity="1"><component idPolygon="p0" type="0" xOffset="0" yOffset="0"/></piece></boards>
    <lot>
      <piece id="wedge" quantity="2">
        <orientation><enumeration angle="0"/><enumeration angle="180"/></orientation>
        <component idPolygon="p1" type="0" xOffset="-1" yOffset="0"/>
      </piece>
    </lot>
  </problem>
  <polygons>
    <polygon id="p0" nVertices="4"><lines>
      <segment x0="0" y0="0" x1="99" y1="0"/><segment x0="99" y0="0" x1="99" y1="3"/>
      <segment x0="99" y0="3" x1="0" y1="3"/><segment x0="0" y0="3" x1="0" y1="0"/>
    </lines></polygon>
    <polygon id="p1" nVertices="3"><lines>
      <segment x0="1" y0="0" x1="5" y1="0"/><segment x0="5" y0="0" x1="1" y1="3"/><segment x0="1" y0="3" x1="1" y1="0"/>
    </lines></polygon>
  </polygons>
  <solutions>
    <solution>
      <placement idBoard="board0" boardNumber="1" idPiece="wedge" mirror="none" angle="0" x="0" y="0"/>
      <placement idBoard="board0" boardNumber="1" idPiece="wedge" mirror="none" angle="180" x="4" y="3"/>
      <extraInfo><Algorithm>tight</Algorithm><solutionWidth>4.0</solutionWidth></extraInfo>
    </solution>
    <solution>
      <placement idBoard="board0" boardNumber="1" idPiece="wedge" mirror="none" angle="0" x="0" y="0"/>
      <placement idBoard="board0" boardNumber="1" idPiece="wedge" mirror="none" angle="0" x="3.9" y="0"/>
    </solution>
  </solutions>
</nesting>
