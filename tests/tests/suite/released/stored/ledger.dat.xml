<?xml version="1.0" encoding="UTF-8"?>
<ledger>
  <header>
    <branch>QUAYSIDE</branch>
    <runDate>2025-01-31</runDate>
  </header>
  <account>
    <number>10004711</number>
    <holder>MARGIT SØRENSEN</holder>
    <opened>1998-03-16</opened>
    <balance>12840.55</balance>
    <postings>14</postings>
  </account>
  <account>
    <number>10023980</number>
    <holder>O'NEILL &amp; DAUGHTERS</holder>
    <opened>2004-09-01</opened>
    <balance>-2310.7</balance>
    <postings>212</postings>
  </account>
  <account>
    <number>10150033</number>
    <holder>KWAME ASANTE</holder>
    <opened>2017-11-24</opened>
    <balance>99.05</balance>
    <postings>3</postings>
  </account>
  <account>
    <number>10298456</number>
    <holder>HARBOUR ROWING CLUB</holder>
    <opened>2023-06-08</opened>
    <balance>761000</balance>
    <postings>41</postings>
  </account>
  <trailer>
    <count>4</count>
    <total>771628.9</total>
  </trailer>
</ledger>
