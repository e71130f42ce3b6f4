<?xml version="1.0" encoding="UTF-8"?>
<order>
  <header>
    <reference>PO-2291</reference>
    <placed>2025-02-03</placed>
  </header>
  <buyer>
    <name>O'Neill + Daughters</name>
    <city>Cork</city>
  </buyer>
  <consignee>
    <name>Hafenlager Süd</name>
  </consignee>
  <line>
    <goods>
      <article>B-100</article>
      <quantity>
        <amount>500</amount>
      </quantity>
    </goods>
  </line>
  <line>
    <goods>
      <article>P-075</article>
      <quantity>
        <amount>12</amount>
        <unit>MTR</unit>
      </quantity>
    </goods>
  </line>
  <line>
    <note>Ring first: gate 4</note>
  </line>
  <lineCount>3</lineCount>
</order>
