<?xml version="1.0" encoding="UTF-8"?>
<stock>
  <heading>Code,Description,Quantity,Price,Counted</heading>
  <item>
    <code>B-100</code>
    <description>Bolt, hex head</description>
    <quantity>1200</quantity>
    <price>0.08</price>
    <counted>2025-01-14</counted>
  </item>
  <item>
    <code>P-075</code>
    <description>Pipe, 3/4" copper</description>
    <quantity>36</quantity>
    <price>12.5</price>
    <counted>2025-01-14</counted>
  </item>
  <item>
    <code>T-210</code>
    <description>Café table</description>
    <quantity>4</quantity>
    <price>149</price>
    <counted>2025-01-15</counted>
  </item>
  <item>
    <code>G-009</code>
    <description>Glue
Keep from frost</description>
    <quantity>18</quantity>
    <price>6.95</price>
    <counted>2025-01-15</counted>
  </item>
</stock>
