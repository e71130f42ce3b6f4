<?xml version="1.0" encoding="UTF-8"?>
<packet>
  <version>2</version>
  <lowBattery>true</lowBattery>
  <kind>Reading</kind>
  <station>9001</station>
  <length>6</length>
  <payload>543D32312E35</payload>
  <checksum>9658</checksum>
</packet>
