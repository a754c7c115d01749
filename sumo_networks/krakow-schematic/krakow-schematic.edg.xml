<?xml version="1.0" encoding="UTF-8"?>
<!-- Schematic Kraków: streets, main roads first; an id with a minus is the way back. A sketch, not a survey; see README.md. -->
<edges>
  <edge id="conrada.1" from="gate_conrada" to="n19" name="Conrada" type="highway.trunk" numLanes="3" speed="19.44"/>
  <edge id="-conrada.1" from="n19" to="gate_conrada" name="Conrada" type="highway.trunk" numLanes="3" speed="19.44"/>
  <edge id="conrada.2" from="n19" to="n15" name="Conrada" type="highway.trunk" numLanes="3" speed="19.44" shape="19.89779,50.08882 19.90200,50.08930 19.90900,50.08980"/>
  <edge id="-conrada.2" from="n15" to="n19" name="Conrada" type="highway.trunk" numLanes="3" speed="19.44" shape="19.90900,50.08980 19.90200,50.08930 19.89779,50.08882"/>

  <edge id="opolska.1" from="n15" to="n12" name="Opolska" type="highway.trunk" numLanes="3" speed="19.44"/>
  <edge id="-opolska.1" from="n12" to="n15" name="Opolska" type="highway.trunk" numLanes="3" speed="19.44"/>
  <edge id="opolska.2" from="n12" to="n11" name="Opolska" type="highway.trunk" numLanes="3" speed="19.44"/>
  <edge id="-opolska.2" from="n11" to="n12" name="Opolska" type="highway.trunk" numLanes="3" speed="19.44"/>
  <edge id="opolska.3" from="n11" to="n10" name="Opolska" type="highway.trunk" numLanes="3" speed="19.44"/>
  <edge id="-opolska.3" from="n10" to="n11" name="Opolska" type="highway.trunk" numLanes="3" speed="19.44"/>
  <edge id="opolska.4" from="n10" to="n16" name="Opolska" type="highway.trunk" numLanes="3" speed="19.44"/>
  <edge id="-opolska.4" from="n16" to="n10" name="Opolska" type="highway.trunk" numLanes="3" speed="19.44"/>
  <edge id="opolska.5" from="n16" to="n22" name="Opolska" type="highway.trunk" numLanes="3" speed="19.44"/>
  <edge id="-opolska.5" from="n22" to="n16" name="Opolska" type="highway.trunk" numLanes="3" speed="19.44"/>
  <edge id="opolska.6" from="n22" to="n31" name="Opolska" type="highway.trunk" numLanes="3" speed="19.44"/>
  <edge id="-opolska.6" from="n31" to="n22" name="Opolska" type="highway.trunk" numLanes="3" speed="19.44"/>

  <edge id="lublanska.1" from="n31" to="n34" name="Lublańska" type="highway.trunk" numLanes="3" speed="19.44"/>
  <edge id="-lublanska.1" from="n34" to="n31" name="Lublańska" type="highway.trunk" numLanes="3" speed="19.44"/>
  <edge id="lublanska.2" from="n34" to="n32" name="Lublańska" type="highway.trunk" numLanes="3" speed="19.44"/>
  <edge id="-lublanska.2" from="n32" to="n34" name="Lublańska" type="highway.trunk" numLanes="3" speed="19.44"/>
  <edge id="lublanska.3" from="n32" to="n30" name="Lublańska" type="highway.trunk" numLanes="3" speed="19.44"/>
  <edge id="-lublanska.3" from="n30" to="n32" name="Lublańska" type="highway.trunk" numLanes="3" speed="19.44"/>
  <edge id="lublanska.4" from="n30" to="n35" name="Lublańska" type="highway.trunk" numLanes="3" speed="19.44"/>
  <edge id="-lublanska.4" from="n35" to="n30" name="Lublańska" type="highway.trunk" numLanes="3" speed="19.44"/>

  <edge id="aleja_bora_komorowskiego.1" from="n35" to="n33" name="Aleja Bora-Komorowskiego" type="highway.trunk" numLanes="3" speed="19.44"/>
  <edge id="-aleja_bora_komorowskiego.1" from="n33" to="n35" name="Aleja Bora-Komorowskiego" type="highway.trunk" numLanes="3" speed="19.44"/>
  <edge id="aleja_bora_komorowskiego.2" from="n33" to="n29" name="Aleja Bora-Komorowskiego" type="highway.trunk" numLanes="3" speed="19.44"/>
  <edge id="-aleja_bora_komorowskiego.2" from="n29" to="n33" name="Aleja Bora-Komorowskiego" type="highway.trunk" numLanes="3" speed="19.44"/>
  <edge id="aleja_bora_komorowskiego.3" from="n29" to="gate_aleja_bora_komorowskiego" name="Aleja Bora-Komorowskiego" type="highway.trunk" numLanes="3" speed="19.44"/>
  <edge id="-aleja_bora_komorowskiego.3" from="gate_aleja_bora_komorowskiego" to="n29" name="Aleja Bora-Komorowskiego" type="highway.trunk" numLanes="3" speed="19.44"/>

  <edge id="powstancow_slaskich.1" from="n340" to="n329" name="Powstańców Śląskich" type="highway.trunk" numLanes="2" speed="16.67"/>
  <edge id="-powstancow_slaskich.1" from="n329" to="n340" name="Powstańców Śląskich" type="highway.trunk" numLanes="2" speed="16.67"/>
  <edge id="powstancow_slaskich.2" from="n329" to="n317" name="Powstańców Śląskich" type="highway.trunk" numLanes="2" speed="16.67"/>
  <edge id="-powstancow_slaskich.2" from="n317" to="n329" name="Powstańców Śląskich" type="highway.trunk" numLanes="2" speed="16.67"/>
  <edge id="powstancow_slaskich.3" from="n317" to="n302" name="Powstańców Śląskich" type="highway.trunk" numLanes="2" speed="16.67"/>
  <edge id="-powstancow_slaskich.3" from="n302" to="n317" name="Powstańców Śląskich" type="highway.trunk" numLanes="2" speed="16.67"/>

  <edge id="powstancow_wielkopolskich.1" from="n302" to="n294" name="Powstańców Wielkopolskich" type="highway.trunk" numLanes="2" speed="16.67"/>
  <edge id="-powstancow_wielkopolskich.1" from="n294" to="n302" name="Powstańców Wielkopolskich" type="highway.trunk" numLanes="2" speed="16.67"/>
  <edge id="powstancow_wielkopolskich.2" from="n294" to="n282" name="Powstańców Wielkopolskich" type="highway.trunk" numLanes="2" speed="16.67"/>
  <edge id="-powstancow_wielkopolskich.2" from="n282" to="n294" name="Powstańców Wielkopolskich" type="highway.trunk" numLanes="2" speed="16.67"/>

  <edge id="nowohucka.1" from="n282" to="n274" name="Nowohucka" type="highway.trunk" numLanes="2" speed="19.44"/>
  <edge id="-nowohucka.1" from="n274" to="n282" name="Nowohucka" type="highway.trunk" numLanes="2" speed="19.44"/>
  <edge id="nowohucka.2" from="n274" to="n267" name="Nowohucka" type="highway.trunk" numLanes="2" speed="19.44"/>
  <edge id="-nowohucka.2" from="n267" to="n274" name="Nowohucka" type="highway.trunk" numLanes="2" speed="19.44"/>
  <edge id="nowohucka.3" from="n267" to="n258" name="Nowohucka" type="highway.trunk" numLanes="2" speed="19.44"/>
  <edge id="-nowohucka.3" from="n258" to="n267" name="Nowohucka" type="highway.trunk" numLanes="2" speed="19.44"/>
  <edge id="nowohucka.4" from="n258" to="n242" name="Nowohucka" type="highway.trunk" numLanes="2" speed="19.44"/>
  <edge id="-nowohucka.4" from="n242" to="n258" name="Nowohucka" type="highway.trunk" numLanes="2" speed="19.44"/>

  <edge id="most_nowohucki.1" from="n242" to="n215" name="Most Nowohucki" type="highway.trunk" numLanes="2" speed="19.44"/>
  <edge id="-most_nowohucki.1" from="n215" to="n242" name="Most Nowohucki" type="highway.trunk" numLanes="2" speed="19.44"/>

  <edge id="nowohucka.5" from="n215" to="n156" name="Nowohucka" type="highway.trunk" numLanes="2" speed="19.44" shape="19.99980,50.05680 20.00100,50.06100 20.00050,50.06520"/>
  <edge id="-nowohucka.5" from="n156" to="n215" name="Nowohucka" type="highway.trunk" numLanes="2" speed="19.44" shape="20.00050,50.06520 20.00100,50.06100 19.99980,50.05680"/>

  <edge id="kamienskiego.1" from="n326" to="n340" name="Kamieńskiego" type="highway.trunk" numLanes="3" speed="16.67"/>
  <edge id="-kamienskiego.1" from="n340" to="n326" name="Kamieńskiego" type="highway.trunk" numLanes="3" speed="16.67"/>
  <edge id="kamienskiego.2" from="n340" to="n351" name="Kamieńskiego" type="highway.trunk" numLanes="3" speed="16.67"/>
  <edge id="-kamienskiego.2" from="n351" to="n340" name="Kamieńskiego" type="highway.trunk" numLanes="3" speed="16.67"/>
  <edge id="kamienskiego.3" from="n351" to="gate_kamienskiego" name="Kamieńskiego" type="highway.trunk" numLanes="3" speed="16.67"/>
  <edge id="-kamienskiego.3" from="gate_kamienskiego" to="n351" name="Kamieńskiego" type="highway.trunk" numLanes="3" speed="16.67"/>

  <edge id="aleja_krasinskiego.1" from="n216" to="n205" name="Aleja Krasińskiego" type="highway.primary" numLanes="3" speed="13.89"/>
  <edge id="-aleja_krasinskiego.1" from="n205" to="n216" name="Aleja Krasińskiego" type="highway.primary" numLanes="3" speed="13.89"/>
  <edge id="aleja_krasinskiego.2" from="n205" to="n193" name="Aleja Krasińskiego" type="highway.primary" numLanes="3" speed="13.89"/>
  <edge id="-aleja_krasinskiego.2" from="n193" to="n205" name="Aleja Krasińskiego" type="highway.primary" numLanes="3" speed="13.89"/>

  <edge id="aleja_mickiewicza.1" from="n193" to="n187" name="Aleja Mickiewicza" type="highway.primary" numLanes="3" speed="13.89"/>
  <edge id="-aleja_mickiewicza.1" from="n187" to="n193" name="Aleja Mickiewicza" type="highway.primary" numLanes="3" speed="13.89"/>
  <edge id="aleja_mickiewicza.2" from="n187" to="n168" name="Aleja Mickiewicza" type="highway.primary" numLanes="3" speed="13.89" shape="19.92452,50.06041 19.92400,50.06150 19.92350,50.06350"/>
  <edge id="-aleja_mickiewicza.2" from="n168" to="n187" name="Aleja Mickiewicza" type="highway.primary" numLanes="3" speed="13.89" shape="19.92350,50.06350 19.92400,50.06150 19.92452,50.06041"/>
  <edge id="aleja_mickiewicza.3" from="n168" to="n150" name="Aleja Mickiewicza" type="highway.primary" numLanes="3" speed="13.89"/>
  <edge id="-aleja_mickiewicza.3" from="n150" to="n168" name="Aleja Mickiewicza" type="highway.primary" numLanes="3" speed="13.89"/>
  <edge id="aleja_mickiewicza.4" from="n150" to="n134" name="Aleja Mickiewicza" type="highway.primary" numLanes="3" speed="13.89"/>
  <edge id="-aleja_mickiewicza.4" from="n134" to="n150" name="Aleja Mickiewicza" type="highway.primary" numLanes="3" speed="13.89"/>
  <edge id="aleja_mickiewicza.5" from="n134" to="n125" name="Aleja Mickiewicza" type="highway.primary" numLanes="3" speed="13.89"/>
  <edge id="-aleja_mickiewicza.5" from="n125" to="n134" name="Aleja Mickiewicza" type="highway.primary" numLanes="3" speed="13.89"/>

  <edge id="aleja_slowackiego.1" from="n125" to="n116" name="Aleja Słowackiego" type="highway.primary" numLanes="3" speed="13.89"/>
  <edge id="-aleja_slowackiego.1" from="n116" to="n125" name="Aleja Słowackiego" type="highway.primary" numLanes="3" speed="13.89"/>
  <edge id="aleja_slowackiego.2" from="n116" to="n111" name="Aleja Słowackiego" type="highway.primary" numLanes="3" speed="13.89"/>
  <edge id="-aleja_slowackiego.2" from="n111" to="n116" name="Aleja Słowackiego" type="highway.primary" numLanes="3" speed="13.89"/>
  <edge id="aleja_slowackiego.3" from="n111" to="n103" name="Aleja Słowackiego" type="highway.primary" numLanes="3" speed="13.89"/>
  <edge id="-aleja_slowackiego.3" from="n103" to="n111" name="Aleja Słowackiego" type="highway.primary" numLanes="3" speed="13.89"/>
  <edge id="aleja_slowackiego.4" from="n103" to="n100" name="Aleja Słowackiego" type="highway.primary" numLanes="3" speed="13.89"/>
  <edge id="-aleja_slowackiego.4" from="n100" to="n103" name="Aleja Słowackiego" type="highway.primary" numLanes="3" speed="13.89"/>
  <edge id="aleja_slowackiego.5" from="n100" to="n95" name="Aleja Słowackiego" type="highway.primary" numLanes="3" speed="13.89" shape="19.93580,50.07370 19.94000,50.07390 19.94320,50.07428"/>
  <edge id="-aleja_slowackiego.5" from="n95" to="n100" name="Aleja Słowackiego" type="highway.primary" numLanes="3" speed="13.89" shape="19.94320,50.07428 19.94000,50.07390 19.93580,50.07370"/>
  <edge id="aleja_slowackiego.6" from="n95" to="n92" name="Aleja Słowackiego" type="highway.primary" numLanes="3" speed="13.89"/>
  <edge id="-aleja_slowackiego.6" from="n92" to="n95" name="Aleja Słowackiego" type="highway.primary" numLanes="3" speed="13.89"/>

  <edge id="wita_stwosza.1" from="n92" to="n129" name="Wita Stwosza" type="highway.primary" numLanes="2" speed="13.89" shape="19.94500,50.07450 19.94780,50.07280 19.94900,50.07000 19.95000,50.06860"/>
  <edge id="-wita_stwosza.1" from="n129" to="n92" name="Wita Stwosza" type="highway.primary" numLanes="2" speed="13.89" shape="19.95000,50.06860 19.94900,50.07000 19.94780,50.07280 19.94500,50.07450"/>

  <edge id="lubomirskiego.1" from="n129" to="n132" name="Lubomirskiego" type="highway.primary" numLanes="2" speed="13.89"/>
  <edge id="-lubomirskiego.1" from="n132" to="n129" name="Lubomirskiego" type="highway.primary" numLanes="2" speed="13.89"/>
  <edge id="lubomirskiego.2" from="n132" to="n139" name="Lubomirskiego" type="highway.primary" numLanes="2" speed="13.89"/>
  <edge id="-lubomirskiego.2" from="n139" to="n132" name="Lubomirskiego" type="highway.primary" numLanes="2" speed="13.89"/>
  <edge id="lubomirskiego.3" from="n139" to="n152" name="Lubomirskiego" type="highway.primary" numLanes="2" speed="13.89"/>
  <edge id="-lubomirskiego.3" from="n152" to="n139" name="Lubomirskiego" type="highway.primary" numLanes="2" speed="13.89"/>

  <edge id="aleja_powstania_warszawskiego.1" from="n152" to="n179" name="Aleja Powstania Warszawskiego" type="highway.primary" numLanes="3" speed="13.89"/>
  <edge id="-aleja_powstania_warszawskiego.1" from="n179" to="n152" name="Aleja Powstania Warszawskiego" type="highway.primary" numLanes="3" speed="13.89"/>
  <edge id="aleja_powstania_warszawskiego.2" from="n179" to="n211" name="Aleja Powstania Warszawskiego" type="highway.primary" numLanes="3" speed="13.89"/>
  <edge id="-aleja_powstania_warszawskiego.2" from="n211" to="n179" name="Aleja Powstania Warszawskiego" type="highway.primary" numLanes="3" speed="13.89"/>

  <edge id="kotlarska.1" from="n211" to="n227" name="Kotlarska" type="highway.primary" numLanes="2" speed="13.89"/>
  <edge id="-kotlarska.1" from="n227" to="n211" name="Kotlarska" type="highway.primary" numLanes="2" speed="13.89"/>

  <edge id="most_kotlarski.1" from="n227" to="n245" name="Most Kotlarski" type="highway.primary" numLanes="2" speed="13.89"/>
  <edge id="-most_kotlarski.1" from="n245" to="n227" name="Most Kotlarski" type="highway.primary" numLanes="2" speed="13.89"/>

  <edge id="herlinga_grudzinskiego.1" from="n245" to="n261" name="Herlinga-Grudzińskiego" type="highway.primary" numLanes="2" speed="13.89"/>
  <edge id="-herlinga_grudzinskiego.1" from="n261" to="n245" name="Herlinga-Grudzińskiego" type="highway.primary" numLanes="2" speed="13.89"/>

  <edge id="klimeckiego.1" from="n261" to="n272" name="Klimeckiego" type="highway.primary" numLanes="2" speed="13.89"/>
  <edge id="-klimeckiego.1" from="n272" to="n261" name="Klimeckiego" type="highway.primary" numLanes="2" speed="13.89"/>
  <edge id="klimeckiego.2" from="n272" to="n282" name="Klimeckiego" type="highway.primary" numLanes="2" speed="13.89"/>
  <edge id="-klimeckiego.2" from="n282" to="n272" name="Klimeckiego" type="highway.primary" numLanes="2" speed="13.89"/>

  <edge id="most_debnicki.1" from="n216" to="n237" name="Most Dębnicki" type="highway.primary" numLanes="2" speed="13.89"/>
  <edge id="-most_debnicki.1" from="n237" to="n216" name="Most Dębnicki" type="highway.primary" numLanes="2" speed="13.89"/>

  <edge id="konopnickiej.1" from="n237" to="n249" name="Konopnickiej" type="highway.primary" numLanes="3" speed="13.89"/>
  <edge id="-konopnickiej.1" from="n249" to="n237" name="Konopnickiej" type="highway.primary" numLanes="3" speed="13.89"/>
  <edge id="konopnickiej.2" from="n249" to="n262" name="Konopnickiej" type="highway.primary" numLanes="3" speed="13.89"/>
  <edge id="-konopnickiej.2" from="n262" to="n249" name="Konopnickiej" type="highway.primary" numLanes="3" speed="13.89"/>
  <edge id="konopnickiej.3" from="n262" to="n279" name="Konopnickiej" type="highway.primary" numLanes="3" speed="13.89"/>
  <edge id="-konopnickiej.3" from="n279" to="n262" name="Konopnickiej" type="highway.primary" numLanes="3" speed="13.89"/>
  <edge id="konopnickiej.4" from="n279" to="n299" name="Konopnickiej" type="highway.primary" numLanes="3" speed="13.89"/>
  <edge id="-konopnickiej.4" from="n299" to="n279" name="Konopnickiej" type="highway.primary" numLanes="3" speed="13.89"/>
  <edge id="konopnickiej.5" from="n299" to="n326" name="Konopnickiej" type="highway.primary" numLanes="3" speed="13.89" shape="19.93550,50.04250 19.93850,50.03920 19.94050,50.03650"/>
  <edge id="-konopnickiej.5" from="n326" to="n299" name="Konopnickiej" type="highway.primary" numLanes="3" speed="13.89" shape="19.94050,50.03650 19.93850,50.03920 19.93550,50.04250"/>

  <edge id="most_grunwaldzki.1" from="n262" to="n253" name="Most Grunwaldzki" type="highway.primary" numLanes="2" speed="13.89"/>
  <edge id="-most_grunwaldzki.1" from="n253" to="n262" name="Most Grunwaldzki" type="highway.primary" numLanes="2" speed="13.89"/>

  <edge id="dietla.1" from="n253" to="n241" name="Dietla" type="highway.primary" numLanes="2" speed="13.89"/>
  <edge id="-dietla.1" from="n241" to="n253" name="Dietla" type="highway.primary" numLanes="2" speed="13.89"/>
  <edge id="dietla.2" from="n241" to="n233" name="Dietla" type="highway.primary" numLanes="2" speed="13.89"/>
  <edge id="-dietla.2" from="n233" to="n241" name="Dietla" type="highway.primary" numLanes="2" speed="13.89"/>
  <edge id="dietla.3" from="n233" to="n214" name="Dietla" type="highway.primary" numLanes="2" speed="13.89"/>
  <edge id="-dietla.3" from="n214" to="n233" name="Dietla" type="highway.primary" numLanes="2" speed="13.89"/>
  <edge id="dietla.4" from="n214" to="n206" name="Dietla" type="highway.primary" numLanes="2" speed="13.89"/>
  <edge id="-dietla.4" from="n206" to="n214" name="Dietla" type="highway.primary" numLanes="2" speed="13.89"/>
  <edge id="dietla.5" from="n206" to="n201" name="Dietla" type="highway.primary" numLanes="2" speed="13.89"/>
  <edge id="-dietla.5" from="n201" to="n206" name="Dietla" type="highway.primary" numLanes="2" speed="13.89"/>

  <edge id="grzegorzecka.1" from="n201" to="n204" name="Grzegórzecka" type="highway.primary" numLanes="2" speed="13.89"/>
  <edge id="-grzegorzecka.1" from="n204" to="n201" name="Grzegórzecka" type="highway.primary" numLanes="2" speed="13.89"/>
  <edge id="grzegorzecka.2" from="n204" to="n211" name="Grzegórzecka" type="highway.primary" numLanes="2" speed="13.89"/>
  <edge id="-grzegorzecka.2" from="n211" to="n204" name="Grzegórzecka" type="highway.primary" numLanes="2" speed="13.89"/>

  <edge id="aleja_29_listopada.1" from="n92" to="n84" name="Aleja 29 Listopada" type="highway.primary" numLanes="2" speed="13.89"/>
  <edge id="-aleja_29_listopada.1" from="n84" to="n92" name="Aleja 29 Listopada" type="highway.primary" numLanes="2" speed="13.89"/>
  <edge id="aleja_29_listopada.2" from="n84" to="n69" name="Aleja 29 Listopada" type="highway.primary" numLanes="2" speed="13.89"/>
  <edge id="-aleja_29_listopada.2" from="n69" to="n84" name="Aleja 29 Listopada" type="highway.primary" numLanes="2" speed="13.89"/>
  <edge id="aleja_29_listopada.3" from="n69" to="n47" name="Aleja 29 Listopada" type="highway.primary" numLanes="2" speed="13.89"/>
  <edge id="-aleja_29_listopada.3" from="n47" to="n69" name="Aleja 29 Listopada" type="highway.primary" numLanes="2" speed="13.89"/>
  <edge id="aleja_29_listopada.4" from="n47" to="n42" name="Aleja 29 Listopada" type="highway.primary" numLanes="2" speed="13.89"/>
  <edge id="-aleja_29_listopada.4" from="n42" to="n47" name="Aleja 29 Listopada" type="highway.primary" numLanes="2" speed="13.89"/>
  <edge id="aleja_29_listopada.5" from="n42" to="n31" name="Aleja 29 Listopada" type="highway.primary" numLanes="2" speed="13.89"/>
  <edge id="-aleja_29_listopada.5" from="n31" to="n42" name="Aleja 29 Listopada" type="highway.primary" numLanes="2" speed="13.89"/>
  <edge id="aleja_29_listopada.6" from="n31" to="n13" name="Aleja 29 Listopada" type="highway.primary" numLanes="2" speed="13.89"/>
  <edge id="-aleja_29_listopada.6" from="n13" to="n31" name="Aleja 29 Listopada" type="highway.primary" numLanes="2" speed="13.89"/>
  <edge id="aleja_29_listopada.7" from="n13" to="gate_aleja_29_listopada" name="Aleja 29 Listopada" type="highway.primary" numLanes="2" speed="13.89"/>
  <edge id="-aleja_29_listopada.7" from="gate_aleja_29_listopada" to="n13" name="Aleja 29 Listopada" type="highway.primary" numLanes="2" speed="13.89"/>

  <edge id="mogilska.1" from="n152" to="n147" name="Mogilska" type="highway.primary" numLanes="2" speed="13.89"/>
  <edge id="-mogilska.1" from="n147" to="n152" name="Mogilska" type="highway.primary" numLanes="2" speed="13.89"/>
  <edge id="mogilska.2" from="n147" to="n137" name="Mogilska" type="highway.primary" numLanes="2" speed="13.89"/>
  <edge id="-mogilska.2" from="n137" to="n147" name="Mogilska" type="highway.primary" numLanes="2" speed="13.89"/>
  <edge id="mogilska.3" from="n137" to="n126" name="Mogilska" type="highway.primary" numLanes="2" speed="13.89"/>
  <edge id="-mogilska.3" from="n126" to="n137" name="Mogilska" type="highway.primary" numLanes="2" speed="13.89"/>
  <edge id="mogilska.4" from="n126" to="n108" name="Mogilska" type="highway.primary" numLanes="2" speed="13.89"/>
  <edge id="-mogilska.4" from="n108" to="n126" name="Mogilska" type="highway.primary" numLanes="2" speed="13.89"/>

  <edge id="aleja_jana_pawla_ii.1" from="n108" to="n106" name="Aleja Jana Pawła II" type="highway.primary" numLanes="2" speed="16.67"/>
  <edge id="-aleja_jana_pawla_ii.1" from="n106" to="n108" name="Aleja Jana Pawła II" type="highway.primary" numLanes="2" speed="16.67"/>
  <edge id="aleja_jana_pawla_ii.2" from="n106" to="n105" name="Aleja Jana Pawła II" type="highway.primary" numLanes="2" speed="16.67" shape="19.98750,50.07224 19.99200,50.07250 19.99700,50.07267"/>
  <edge id="-aleja_jana_pawla_ii.2" from="n105" to="n106" name="Aleja Jana Pawła II" type="highway.primary" numLanes="2" speed="16.67" shape="19.99700,50.07267 19.99200,50.07250 19.98750,50.07224"/>
  <edge id="aleja_jana_pawla_ii.3" from="n105" to="gate_aleja_jana_pawla_ii" name="Aleja Jana Pawła II" type="highway.primary" numLanes="2" speed="16.67"/>
  <edge id="-aleja_jana_pawla_ii.3" from="gate_aleja_jana_pawla_ii" to="n105" name="Aleja Jana Pawła II" type="highway.primary" numLanes="2" speed="16.67"/>

  <edge id="aleja_pokoju.1" from="n211" to="n199" name="Aleja Pokoju" type="highway.primary" numLanes="2" speed="13.89"/>
  <edge id="-aleja_pokoju.1" from="n199" to="n211" name="Aleja Pokoju" type="highway.primary" numLanes="2" speed="13.89"/>
  <edge id="aleja_pokoju.2" from="n199" to="n192" name="Aleja Pokoju" type="highway.primary" numLanes="2" speed="13.89"/>
  <edge id="-aleja_pokoju.2" from="n192" to="n199" name="Aleja Pokoju" type="highway.primary" numLanes="2" speed="13.89"/>
  <edge id="aleja_pokoju.3" from="n192" to="n190" name="Aleja Pokoju" type="highway.primary" numLanes="2" speed="13.89"/>
  <edge id="-aleja_pokoju.3" from="n190" to="n192" name="Aleja Pokoju" type="highway.primary" numLanes="2" speed="13.89"/>
  <edge id="aleja_pokoju.4" from="n190" to="n184" name="Aleja Pokoju" type="highway.primary" numLanes="2" speed="13.89"/>
  <edge id="-aleja_pokoju.4" from="n184" to="n190" name="Aleja Pokoju" type="highway.primary" numLanes="2" speed="13.89"/>
  <edge id="aleja_pokoju.5" from="n184" to="n172" name="Aleja Pokoju" type="highway.primary" numLanes="2" speed="13.89"/>
  <edge id="-aleja_pokoju.5" from="n172" to="n184" name="Aleja Pokoju" type="highway.primary" numLanes="2" speed="13.89"/>
  <edge id="aleja_pokoju.6" from="n172" to="n164" name="Aleja Pokoju" type="highway.primary" numLanes="2" speed="13.89"/>
  <edge id="-aleja_pokoju.6" from="n164" to="n172" name="Aleja Pokoju" type="highway.primary" numLanes="2" speed="13.89"/>
  <edge id="aleja_pokoju.7" from="n164" to="n156" name="Aleja Pokoju" type="highway.primary" numLanes="2" speed="13.89"/>
  <edge id="-aleja_pokoju.7" from="n156" to="n164" name="Aleja Pokoju" type="highway.primary" numLanes="2" speed="13.89"/>
  <edge id="aleja_pokoju.8" from="n156" to="gate_aleja_pokoju" name="Aleja Pokoju" type="highway.primary" numLanes="2" speed="13.89"/>
  <edge id="-aleja_pokoju.8" from="gate_aleja_pokoju" to="n156" name="Aleja Pokoju" type="highway.primary" numLanes="2" speed="13.89"/>

  <edge id="wielicka.1" from="n293" to="n302" name="Wielicka" type="highway.primary" numLanes="2" speed="13.89"/>
  <edge id="-wielicka.1" from="n302" to="n293" name="Wielicka" type="highway.primary" numLanes="2" speed="13.89"/>
  <edge id="wielicka.2" from="n302" to="n321" name="Wielicka" type="highway.primary" numLanes="2" speed="13.89"/>
  <edge id="-wielicka.2" from="n321" to="n302" name="Wielicka" type="highway.primary" numLanes="2" speed="13.89"/>
  <edge id="wielicka.3" from="n321" to="n338" name="Wielicka" type="highway.primary" numLanes="2" speed="13.89"/>
  <edge id="-wielicka.3" from="n338" to="n321" name="Wielicka" type="highway.primary" numLanes="2" speed="13.89"/>
  <edge id="wielicka.4" from="n338" to="n352" name="Wielicka" type="highway.primary" numLanes="2" speed="13.89"/>
  <edge id="-wielicka.4" from="n352" to="n338" name="Wielicka" type="highway.primary" numLanes="2" speed="13.89"/>
  <edge id="wielicka.5" from="n352" to="gate_wielicka" name="Wielicka" type="highway.primary" numLanes="2" speed="13.89"/>
  <edge id="-wielicka.5" from="gate_wielicka" to="n352" name="Wielicka" type="highway.primary" numLanes="2" speed="13.89"/>

  <edge id="wadowicka.1" from="n326" to="n336" name="Wadowicka" type="highway.primary" numLanes="2" speed="13.89"/>
  <edge id="-wadowicka.1" from="n336" to="n326" name="Wadowicka" type="highway.primary" numLanes="2" speed="13.89"/>
  <edge id="wadowicka.2" from="n336" to="n348" name="Wadowicka" type="highway.primary" numLanes="2" speed="13.89"/>
  <edge id="-wadowicka.2" from="n348" to="n336" name="Wadowicka" type="highway.primary" numLanes="2" speed="13.89"/>

  <edge id="zakopianska.1" from="n348" to="n355" name="Zakopiańska" type="highway.primary" numLanes="2" speed="16.67"/>
  <edge id="-zakopianska.1" from="n355" to="n348" name="Zakopiańska" type="highway.primary" numLanes="2" speed="16.67"/>
  <edge id="zakopianska.2" from="n355" to="gate_zakopianska" name="Zakopiańska" type="highway.primary" numLanes="2" speed="16.67"/>
  <edge id="-zakopianska.2" from="gate_zakopianska" to="n355" name="Zakopiańska" type="highway.primary" numLanes="2" speed="16.67"/>

  <edge id="monte_cassino.1" from="n262" to="n269" name="Monte Cassino" type="highway.primary" numLanes="2" speed="13.89"/>
  <edge id="-monte_cassino.1" from="n269" to="n262" name="Monte Cassino" type="highway.primary" numLanes="2" speed="13.89"/>
  <edge id="monte_cassino.2" from="n269" to="n273" name="Monte Cassino" type="highway.primary" numLanes="2" speed="13.89"/>
  <edge id="-monte_cassino.2" from="n273" to="n269" name="Monte Cassino" type="highway.primary" numLanes="2" speed="13.89"/>

  <edge id="kapelanka.1" from="n273" to="n296" name="Kapelanka" type="highway.primary" numLanes="2" speed="13.89"/>
  <edge id="-kapelanka.1" from="n296" to="n273" name="Kapelanka" type="highway.primary" numLanes="2" speed="13.89"/>
  <edge id="kapelanka.2" from="n296" to="n306" name="Kapelanka" type="highway.primary" numLanes="2" speed="13.89"/>
  <edge id="-kapelanka.2" from="n306" to="n296" name="Kapelanka" type="highway.primary" numLanes="2" speed="13.89"/>
  <edge id="kapelanka.3" from="n306" to="n315" name="Kapelanka" type="highway.primary" numLanes="2" speed="13.89"/>
  <edge id="-kapelanka.3" from="n315" to="n306" name="Kapelanka" type="highway.primary" numLanes="2" speed="13.89"/>
  <edge id="kapelanka.4" from="n315" to="n334" name="Kapelanka" type="highway.primary" numLanes="2" speed="13.89"/>
  <edge id="-kapelanka.4" from="n334" to="n315" name="Kapelanka" type="highway.primary" numLanes="2" speed="13.89"/>

  <edge id="grota_roweckiego.1" from="n334" to="n346" name="Grota-Roweckiego" type="highway.primary" numLanes="2" speed="13.89"/>
  <edge id="-grota_roweckiego.1" from="n346" to="n334" name="Grota-Roweckiego" type="highway.primary" numLanes="2" speed="13.89"/>
  <edge id="grota_roweckiego.2" from="n346" to="n353" name="Grota-Roweckiego" type="highway.primary" numLanes="2" speed="13.89"/>
  <edge id="-grota_roweckiego.2" from="n353" to="n346" name="Grota-Roweckiego" type="highway.primary" numLanes="2" speed="13.89"/>
  <edge id="grota_roweckiego.3" from="n353" to="gate_grota_roweckiego" name="Grota-Roweckiego" type="highway.primary" numLanes="2" speed="13.89"/>
  <edge id="-grota_roweckiego.3" from="gate_grota_roweckiego" to="n353" name="Grota-Roweckiego" type="highway.primary" numLanes="2" speed="13.89"/>

  <edge id="zielinskiego.1" from="n273" to="n283" name="Zielińskiego" type="highway.primary" numLanes="2" speed="16.67"/>
  <edge id="-zielinskiego.1" from="n283" to="n273" name="Zielińskiego" type="highway.primary" numLanes="2" speed="16.67"/>
  <edge id="zielinskiego.2" from="n283" to="n285" name="Zielińskiego" type="highway.primary" numLanes="2" speed="16.67"/>
  <edge id="-zielinskiego.2" from="n285" to="n283" name="Zielińskiego" type="highway.primary" numLanes="2" speed="16.67"/>
  <edge id="zielinskiego.3" from="n285" to="n275" name="Zielińskiego" type="highway.primary" numLanes="2" speed="16.67"/>
  <edge id="-zielinskiego.3" from="n275" to="n285" name="Zielińskiego" type="highway.primary" numLanes="2" speed="16.67"/>

  <edge id="most_zwierzyniecki.1" from="n275" to="n248" name="Most Zwierzyniecki" type="highway.primary" numLanes="2" speed="16.67"/>
  <edge id="-most_zwierzyniecki.1" from="n248" to="n275" name="Most Zwierzyniecki" type="highway.primary" numLanes="2" speed="16.67"/>

  <edge id="armii_krajowej.1" from="n122" to="n110" name="Armii Krajowej" type="highway.primary" numLanes="2" speed="16.67"/>
  <edge id="-armii_krajowej.1" from="n110" to="n122" name="Armii Krajowej" type="highway.primary" numLanes="2" speed="16.67"/>
  <edge id="armii_krajowej.2" from="n110" to="n97" name="Armii Krajowej" type="highway.primary" numLanes="2" speed="16.67"/>
  <edge id="-armii_krajowej.2" from="n97" to="n110" name="Armii Krajowej" type="highway.primary" numLanes="2" speed="16.67"/>
  <edge id="armii_krajowej.3" from="n97" to="n68" name="Armii Krajowej" type="highway.primary" numLanes="2" speed="16.67" shape="19.89793,50.07419 19.89750,50.07500 19.89720,50.07820"/>
  <edge id="-armii_krajowej.3" from="n68" to="n97" name="Armii Krajowej" type="highway.primary" numLanes="2" speed="16.67" shape="19.89720,50.07820 19.89750,50.07500 19.89793,50.07419"/>
  <edge id="armii_krajowej.4" from="n68" to="n56" name="Armii Krajowej" type="highway.primary" numLanes="2" speed="16.67"/>
  <edge id="-armii_krajowej.4" from="n56" to="n68" name="Armii Krajowej" type="highway.primary" numLanes="2" speed="16.67"/>
  <edge id="armii_krajowej.5" from="n56" to="n26" name="Armii Krajowej" type="highway.primary" numLanes="2" speed="16.67" shape="19.89741,50.08150 19.89750,50.08300 19.89770,50.08680"/>
  <edge id="-armii_krajowej.5" from="n26" to="n56" name="Armii Krajowej" type="highway.primary" numLanes="2" speed="16.67" shape="19.89770,50.08680 19.89750,50.08300 19.89741,50.08150"/>
  <edge id="armii_krajowej.6" from="n26" to="n19" name="Armii Krajowej" type="highway.primary" numLanes="2" speed="16.67"/>
  <edge id="-armii_krajowej.6" from="n19" to="n26" name="Armii Krajowej" type="highway.primary" numLanes="2" speed="16.67"/>

  <edge id="dunajewskiego.1" from="n166" to="n151" name="Dunajewskiego" type="highway.secondary" numLanes="1" speed="8.33" shape="19.93280,50.06360 19.93380,50.06480 19.93520,50.06570"/>
  <edge id="-dunajewskiego.1" from="n151" to="n166" name="Dunajewskiego" type="highway.secondary" numLanes="1" speed="8.33" shape="19.93520,50.06570 19.93380,50.06480 19.93280,50.06360"/>

  <edge id="basztowa.1" from="n151" to="n148" name="Basztowa" type="highway.secondary" numLanes="1" speed="8.33"/>
  <edge id="-basztowa.1" from="n148" to="n151" name="Basztowa" type="highway.secondary" numLanes="1" speed="8.33"/>
  <edge id="basztowa.2" from="n148" to="n144" name="Basztowa" type="highway.secondary" numLanes="1" speed="8.33"/>
  <edge id="-basztowa.2" from="n144" to="n148" name="Basztowa" type="highway.secondary" numLanes="1" speed="8.33"/>
  <edge id="basztowa.3" from="n144" to="n149" name="Basztowa" type="highway.secondary" numLanes="1" speed="8.33"/>
  <edge id="-basztowa.3" from="n149" to="n144" name="Basztowa" type="highway.secondary" numLanes="1" speed="8.33"/>
  <edge id="basztowa.4" from="n149" to="n160" name="Basztowa" type="highway.secondary" numLanes="1" speed="8.33"/>
  <edge id="-basztowa.4" from="n160" to="n149" name="Basztowa" type="highway.secondary" numLanes="1" speed="8.33"/>

  <edge id="westerplatte.1" from="n160" to="n182" name="Westerplatte" type="highway.secondary" numLanes="1" speed="8.33" shape="19.94500,50.06480 19.94490,50.06320 19.94420,50.06130"/>
  <edge id="-westerplatte.1" from="n182" to="n160" name="Westerplatte" type="highway.secondary" numLanes="1" speed="8.33" shape="19.94420,50.06130 19.94490,50.06320 19.94500,50.06480"/>
  <edge id="westerplatte.2" from="n182" to="n194" name="Westerplatte" type="highway.secondary" numLanes="1" speed="8.33"/>
  <edge id="-westerplatte.2" from="n194" to="n182" name="Westerplatte" type="highway.secondary" numLanes="1" speed="8.33"/>

  <edge id="swietej_gertrudy.1" from="n194" to="n209" name="Świętej Gertrudy" type="highway.secondary" numLanes="1" speed="8.33"/>
  <edge id="-swietej_gertrudy.1" from="n209" to="n194" name="Świętej Gertrudy" type="highway.secondary" numLanes="1" speed="8.33"/>
  <edge id="swietej_gertrudy.2" from="n209" to="n219" name="Świętej Gertrudy" type="highway.secondary" numLanes="1" speed="8.33"/>
  <edge id="-swietej_gertrudy.2" from="n219" to="n209" name="Świętej Gertrudy" type="highway.secondary" numLanes="1" speed="8.33"/>
  <edge id="swietej_gertrudy.3" from="n219" to="n232" name="Świętej Gertrudy" type="highway.secondary" numLanes="1" speed="8.33"/>
  <edge id="-swietej_gertrudy.3" from="n232" to="n219" name="Świętej Gertrudy" type="highway.secondary" numLanes="1" speed="8.33"/>

  <edge id="straszewskiego.1" from="n224" to="n198" name="Straszewskiego" type="highway.secondary" numLanes="1" speed="8.33" shape="19.93390,50.05570 19.93360,50.05730 19.93280,50.05880"/>
  <edge id="-straszewskiego.1" from="n198" to="n224" name="Straszewskiego" type="highway.secondary" numLanes="1" speed="8.33" shape="19.93280,50.05880 19.93360,50.05730 19.93390,50.05570"/>
  <edge id="straszewskiego.2" from="n198" to="n185" name="Straszewskiego" type="highway.secondary" numLanes="1" speed="8.33"/>
  <edge id="-straszewskiego.2" from="n185" to="n198" name="Straszewskiego" type="highway.secondary" numLanes="1" speed="8.33"/>

  <edge id="podwale.1" from="n185" to="n166" name="Podwale" type="highway.secondary" numLanes="1" speed="8.33" shape="19.93180,50.06050 19.93180,50.06200 19.93280,50.06360"/>
  <edge id="-podwale.1" from="n166" to="n185" name="Podwale" type="highway.secondary" numLanes="1" speed="8.33" shape="19.93280,50.06360 19.93180,50.06200 19.93180,50.06050"/>

  <edge id="brozka.1" from="n334" to="n335" name="Brożka" type="highway.secondary" numLanes="2" speed="13.89"/>
  <edge id="-brozka.1" from="n335" to="n334" name="Brożka" type="highway.secondary" numLanes="2" speed="13.89"/>
  <edge id="brozka.2" from="n335" to="n342" name="Brożka" type="highway.secondary" numLanes="2" speed="13.89"/>
  <edge id="-brozka.2" from="n342" to="n335" name="Brożka" type="highway.secondary" numLanes="2" speed="13.89"/>
  <edge id="brozka.3" from="n342" to="n348" name="Brożka" type="highway.secondary" numLanes="2" speed="13.89"/>
  <edge id="-brozka.3" from="n348" to="n342" name="Brożka" type="highway.secondary" numLanes="2" speed="13.89"/>

  <edge id="kosciuszki.1" from="n216" to="n222" name="Kościuszki" type="highway.secondary" numLanes="1" speed="13.89"/>
  <edge id="-kosciuszki.1" from="n222" to="n216" name="Kościuszki" type="highway.secondary" numLanes="1" speed="13.89"/>
  <edge id="kosciuszki.2" from="n222" to="n228" name="Kościuszki" type="highway.secondary" numLanes="1" speed="13.89"/>
  <edge id="-kosciuszki.2" from="n228" to="n222" name="Kościuszki" type="highway.secondary" numLanes="1" speed="13.89"/>
  <edge id="kosciuszki.3" from="n228" to="n238" name="Kościuszki" type="highway.secondary" numLanes="1" speed="13.89"/>
  <edge id="-kosciuszki.3" from="n238" to="n228" name="Kościuszki" type="highway.secondary" numLanes="1" speed="13.89"/>

  <edge id="ksiecia_jozefa.1" from="n238" to="n248" name="Księcia Józefa" type="highway.secondary" numLanes="1" speed="13.89" shape="19.91500,50.05310 19.91000,50.05200 19.90450,50.05080"/>
  <edge id="-ksiecia_jozefa.1" from="n248" to="n238" name="Księcia Józefa" type="highway.secondary" numLanes="1" speed="13.89" shape="19.90450,50.05080 19.91000,50.05200 19.91500,50.05310"/>
  <edge id="ksiecia_jozefa.2" from="n248" to="gate_ksiecia_jozefa" name="Księcia Józefa" type="highway.secondary" numLanes="1" speed="13.89" shape="19.90450,50.05080 19.90000,50.04900 19.89500,50.04720"/>
  <edge id="-ksiecia_jozefa.2" from="gate_ksiecia_jozefa" to="n248" name="Księcia Józefa" type="highway.secondary" numLanes="1" speed="13.89" shape="19.89500,50.04720 19.90000,50.04900 19.90450,50.05080"/>

  <edge id="czarnowiejska.1" from="n150" to="n145" name="Czarnowiejska" type="highway.secondary" numLanes="2" speed="13.89"/>
  <edge id="-czarnowiejska.1" from="n145" to="n150" name="Czarnowiejska" type="highway.secondary" numLanes="2" speed="13.89"/>
  <edge id="czarnowiejska.2" from="n145" to="n136" name="Czarnowiejska" type="highway.secondary" numLanes="2" speed="13.89"/>
  <edge id="-czarnowiejska.2" from="n136" to="n145" name="Czarnowiejska" type="highway.secondary" numLanes="2" speed="13.89"/>

  <edge id="nawojki.1" from="n136" to="n128" name="Nawojki" type="highway.secondary" numLanes="2" speed="13.89"/>
  <edge id="-nawojki.1" from="n128" to="n136" name="Nawojki" type="highway.secondary" numLanes="2" speed="13.89"/>
  <edge id="nawojki.2" from="n128" to="n122" name="Nawojki" type="highway.secondary" numLanes="2" speed="13.89"/>
  <edge id="-nawojki.2" from="n122" to="n128" name="Nawojki" type="highway.secondary" numLanes="2" speed="13.89"/>

  <edge id="krolewska.1" from="n125" to="n114" name="Królewska" type="highway.secondary" numLanes="1" speed="13.89"/>
  <edge id="-krolewska.1" from="n114" to="n125" name="Królewska" type="highway.secondary" numLanes="1" speed="13.89"/>
  <edge id="krolewska.2" from="n114" to="n102" name="Królewska" type="highway.secondary" numLanes="1" speed="13.89"/>
  <edge id="-krolewska.2" from="n102" to="n114" name="Królewska" type="highway.secondary" numLanes="1" speed="13.89"/>

  <edge id="podchorazych.1" from="n102" to="n94" name="Podchorążych" type="highway.secondary" numLanes="1" speed="13.89"/>
  <edge id="-podchorazych.1" from="n94" to="n102" name="Podchorążych" type="highway.secondary" numLanes="1" speed="13.89"/>
  <edge id="podchorazych.2" from="n94" to="n88" name="Podchorążych" type="highway.secondary" numLanes="1" speed="13.89" shape="19.91051,50.07441 19.90900,50.07480 19.90701,50.07532"/>
  <edge id="-podchorazych.2" from="n88" to="n94" name="Podchorążych" type="highway.secondary" numLanes="1" speed="13.89" shape="19.90701,50.07532 19.90900,50.07480 19.91051,50.07441"/>
  <edge id="podchorazych.3" from="n88" to="n81" name="Podchorążych" type="highway.secondary" numLanes="1" speed="13.89"/>
  <edge id="-podchorazych.3" from="n81" to="n88" name="Podchorążych" type="highway.secondary" numLanes="1" speed="13.89"/>

  <edge id="bronowicka.1" from="n81" to="n76" name="Bronowicka" type="highway.secondary" numLanes="1" speed="13.89"/>
  <edge id="-bronowicka.1" from="n76" to="n81" name="Bronowicka" type="highway.secondary" numLanes="1" speed="13.89"/>
  <edge id="bronowicka.2" from="n76" to="n68" name="Bronowicka" type="highway.secondary" numLanes="1" speed="13.89"/>
  <edge id="-bronowicka.2" from="n68" to="n76" name="Bronowicka" type="highway.secondary" numLanes="1" speed="13.89"/>
  <edge id="bronowicka.3" from="n68" to="gate_bronowicka" name="Bronowicka" type="highway.secondary" numLanes="1" speed="13.89"/>
  <edge id="-bronowicka.3" from="gate_bronowicka" to="n68" name="Bronowicka" type="highway.secondary" numLanes="1" speed="13.89"/>

  <edge id="piastowska.1" from="n81" to="n101" name="Piastowska" type="highway.secondary" numLanes="1" speed="13.89"/>
  <edge id="-piastowska.1" from="n101" to="n81" name="Piastowska" type="highway.secondary" numLanes="1" speed="13.89"/>
  <edge id="piastowska.2" from="n101" to="n122" name="Piastowska" type="highway.secondary" numLanes="1" speed="13.89"/>
  <edge id="-piastowska.2" from="n122" to="n101" name="Piastowska" type="highway.secondary" numLanes="1" speed="13.89"/>
  <edge id="piastowska.3" from="n122" to="n143" name="Piastowska" type="highway.secondary" numLanes="1" speed="13.89"/>
  <edge id="-piastowska.3" from="n143" to="n122" name="Piastowska" type="highway.secondary" numLanes="1" speed="13.89"/>
  <edge id="piastowska.4" from="n143" to="n171" name="Piastowska" type="highway.secondary" numLanes="1" speed="13.89"/>
  <edge id="-piastowska.4" from="n171" to="n143" name="Piastowska" type="highway.secondary" numLanes="1" speed="13.89"/>
  <edge id="piastowska.5" from="n171" to="n191" name="Piastowska" type="highway.secondary" numLanes="1" speed="13.89"/>
  <edge id="-piastowska.5" from="n191" to="n171" name="Piastowska" type="highway.secondary" numLanes="1" speed="13.89"/>
  <edge id="piastowska.6" from="n191" to="n203" name="Piastowska" type="highway.secondary" numLanes="1" speed="13.89"/>
  <edge id="-piastowska.6" from="n203" to="n191" name="Piastowska" type="highway.secondary" numLanes="1" speed="13.89"/>

  <edge id="aleja_focha.1" from="n193" to="n195" name="Aleja Focha" type="highway.secondary" numLanes="1" speed="13.89"/>
  <edge id="-aleja_focha.1" from="n195" to="n193" name="Aleja Focha" type="highway.secondary" numLanes="1" speed="13.89"/>
  <edge id="aleja_focha.2" from="n195" to="n202" name="Aleja Focha" type="highway.secondary" numLanes="1" speed="13.89"/>
  <edge id="-aleja_focha.2" from="n202" to="n195" name="Aleja Focha" type="highway.secondary" numLanes="1" speed="13.89"/>
  <edge id="aleja_focha.3" from="n202" to="n208" name="Aleja Focha" type="highway.secondary" numLanes="1" speed="13.89"/>
  <edge id="-aleja_focha.3" from="n208" to="n202" name="Aleja Focha" type="highway.secondary" numLanes="1" speed="13.89"/>
  <edge id="aleja_focha.4" from="n208" to="n191" name="Aleja Focha" type="highway.secondary" numLanes="1" speed="13.89" shape="19.91300,50.05790 19.90750,50.05840 19.90220,50.05960"/>
  <edge id="-aleja_focha.4" from="n191" to="n208" name="Aleja Focha" type="highway.secondary" numLanes="1" speed="13.89" shape="19.90220,50.05960 19.90750,50.05840 19.91300,50.05790"/>

  <edge id="pradnicka.1" from="n100" to="n70" name="Prądnicka" type="highway.secondary" numLanes="1" speed="13.89"/>
  <edge id="-pradnicka.1" from="n70" to="n100" name="Prądnicka" type="highway.secondary" numLanes="1" speed="13.89"/>
  <edge id="pradnicka.2" from="n70" to="n63" name="Prądnicka" type="highway.secondary" numLanes="1" speed="13.89"/>
  <edge id="-pradnicka.2" from="n63" to="n70" name="Prądnicka" type="highway.secondary" numLanes="1" speed="13.89"/>
  <edge id="pradnicka.3" from="n63" to="n54" name="Prądnicka" type="highway.secondary" numLanes="1" speed="13.89"/>
  <edge id="-pradnicka.3" from="n54" to="n63" name="Prądnicka" type="highway.secondary" numLanes="1" speed="13.89"/>
  <edge id="pradnicka.4" from="n54" to="n36" name="Prądnicka" type="highway.secondary" numLanes="1" speed="13.89"/>
  <edge id="-pradnicka.4" from="n36" to="n54" name="Prądnicka" type="highway.secondary" numLanes="1" speed="13.89"/>
  <edge id="pradnicka.5" from="n36" to="n23" name="Prądnicka" type="highway.secondary" numLanes="1" speed="13.89"/>
  <edge id="-pradnicka.5" from="n23" to="n36" name="Prądnicka" type="highway.secondary" numLanes="1" speed="13.89"/>
  <edge id="pradnicka.6" from="n23" to="n16" name="Prądnicka" type="highway.secondary" numLanes="1" speed="13.89"/>
  <edge id="-pradnicka.6" from="n16" to="n23" name="Prądnicka" type="highway.secondary" numLanes="1" speed="13.89"/>
  <edge id="pradnicka.7" from="n16" to="n7" name="Prądnicka" type="highway.secondary" numLanes="1" speed="13.89"/>
  <edge id="-pradnicka.7" from="n7" to="n16" name="Prądnicka" type="highway.secondary" numLanes="1" speed="13.89"/>
  <edge id="pradnicka.8" from="n7" to="gate_pradnicka" name="Prądnicka" type="highway.secondary" numLanes="1" speed="13.89"/>
  <edge id="-pradnicka.8" from="gate_pradnicka" to="n7" name="Prądnicka" type="highway.secondary" numLanes="1" speed="13.89"/>

  <edge id="wybickiego.1" from="n43" to="n51" name="Wybickiego" type="highway.secondary" numLanes="1" speed="13.89"/>
  <edge id="-wybickiego.1" from="n51" to="n43" name="Wybickiego" type="highway.secondary" numLanes="1" speed="13.89"/>
  <edge id="wybickiego.2" from="n51" to="n41" name="Wybickiego" type="highway.secondary" numLanes="1" speed="13.89"/>
  <edge id="-wybickiego.2" from="n41" to="n51" name="Wybickiego" type="highway.secondary" numLanes="1" speed="13.89"/>
  <edge id="wybickiego.3" from="n41" to="n37" name="Wybickiego" type="highway.secondary" numLanes="1" speed="13.89"/>
  <edge id="-wybickiego.3" from="n37" to="n41" name="Wybickiego" type="highway.secondary" numLanes="1" speed="13.89"/>
  <edge id="wybickiego.4" from="n37" to="n36" name="Wybickiego" type="highway.secondary" numLanes="1" speed="13.89"/>
  <edge id="-wybickiego.4" from="n36" to="n37" name="Wybickiego" type="highway.secondary" numLanes="1" speed="13.89"/>

  <edge id="radzikowskiego.1" from="n43" to="n40" name="Radzikowskiego" type="highway.secondary" numLanes="1" speed="13.89"/>
  <edge id="-radzikowskiego.1" from="n40" to="n43" name="Radzikowskiego" type="highway.secondary" numLanes="1" speed="13.89"/>
  <edge id="radzikowskiego.2" from="n40" to="n38" name="Radzikowskiego" type="highway.secondary" numLanes="1" speed="13.89"/>
  <edge id="-radzikowskiego.2" from="n38" to="n40" name="Radzikowskiego" type="highway.secondary" numLanes="1" speed="13.89"/>
  <edge id="radzikowskiego.3" from="n38" to="n26" name="Radzikowskiego" type="highway.secondary" numLanes="1" speed="13.89" shape="19.90500,50.08500 19.90200,50.08620 19.89770,50.08680"/>
  <edge id="-radzikowskiego.3" from="n26" to="n38" name="Radzikowskiego" type="highway.secondary" numLanes="1" speed="13.89" shape="19.89770,50.08680 19.90200,50.08620 19.90500,50.08500"/>

  <edge id="meissnera.1" from="n108" to="n87" name="Meissnera" type="highway.secondary" numLanes="2" speed="13.89"/>
  <edge id="-meissnera.1" from="n87" to="n108" name="Meissnera" type="highway.secondary" numLanes="2" speed="13.89"/>
  <edge id="meissnera.2" from="n87" to="n75" name="Meissnera" type="highway.secondary" numLanes="2" speed="13.89"/>
  <edge id="-meissnera.2" from="n75" to="n87" name="Meissnera" type="highway.secondary" numLanes="2" speed="13.89"/>
  <edge id="meissnera.3" from="n75" to="n61" name="Meissnera" type="highway.secondary" numLanes="2" speed="13.89"/>
  <edge id="-meissnera.3" from="n61" to="n75" name="Meissnera" type="highway.secondary" numLanes="2" speed="13.89"/>

  <edge id="mlynska.1" from="n61" to="n46" name="Młyńska" type="highway.secondary" numLanes="2" speed="13.89"/>
  <edge id="-mlynska.1" from="n46" to="n61" name="Młyńska" type="highway.secondary" numLanes="2" speed="13.89"/>
  <edge id="mlynska.2" from="n46" to="n35" name="Młyńska" type="highway.secondary" numLanes="2" speed="13.89" shape="19.97294,50.08219 19.97280,50.08280 19.97250,50.08580"/>
  <edge id="-mlynska.2" from="n35" to="n46" name="Młyńska" type="highway.secondary" numLanes="2" speed="13.89" shape="19.97250,50.08580 19.97280,50.08280 19.97294,50.08219"/>

  <edge id="strzelcow.1" from="n35" to="n18" name="Strzelców" type="highway.secondary" numLanes="2" speed="13.89"/>
  <edge id="-strzelcow.1" from="n18" to="n35" name="Strzelców" type="highway.secondary" numLanes="2" speed="13.89"/>
  <edge id="strzelcow.2" from="n18" to="n8" name="Strzelców" type="highway.secondary" numLanes="2" speed="13.89"/>
  <edge id="-strzelcow.2" from="n8" to="n18" name="Strzelców" type="highway.secondary" numLanes="2" speed="13.89"/>
  <edge id="strzelcow.3" from="n8" to="gate_strzelcow" name="Strzelców" type="highway.secondary" numLanes="2" speed="13.89"/>
  <edge id="-strzelcow.3" from="gate_strzelcow" to="n8" name="Strzelców" type="highway.secondary" numLanes="2" speed="13.89"/>

  <edge id="lema.1" from="n108" to="n138" name="Lema" type="highway.secondary" numLanes="2" speed="13.89" shape="19.98350,50.07200 19.98580,50.06800 19.98600,50.06720"/>
  <edge id="-lema.1" from="n138" to="n108" name="Lema" type="highway.secondary" numLanes="2" speed="13.89" shape="19.98600,50.06720 19.98580,50.06800 19.98350,50.07200"/>
  <edge id="lema.2" from="n138" to="n172" name="Lema" type="highway.secondary" numLanes="2" speed="13.89"/>
  <edge id="-lema.2" from="n172" to="n138" name="Lema" type="highway.secondary" numLanes="2" speed="13.89"/>

  <edge id="pilotow.1" from="n61" to="n72" name="Pilotów" type="highway.secondary" numLanes="1" speed="13.89"/>
  <edge id="-pilotow.1" from="n72" to="n61" name="Pilotów" type="highway.secondary" numLanes="1" speed="13.89"/>
  <edge id="pilotow.2" from="n72" to="n90" name="Pilotów" type="highway.secondary" numLanes="1" speed="13.89"/>
  <edge id="-pilotow.2" from="n90" to="n72" name="Pilotów" type="highway.secondary" numLanes="1" speed="13.89"/>

  <edge id="olszyny.1" from="n90" to="n96" name="Olszyny" type="highway.secondary" numLanes="1" speed="13.89"/>
  <edge id="-olszyny.1" from="n96" to="n90" name="Olszyny" type="highway.secondary" numLanes="1" speed="13.89"/>

  <edge id="aleja_beliny_prazmowskiego.1" from="n152" to="n124" name="Aleja Beliny-Prażmowskiego" type="highway.secondary" numLanes="1" speed="13.89"/>
  <edge id="-aleja_beliny_prazmowskiego.1" from="n124" to="n152" name="Aleja Beliny-Prażmowskiego" type="highway.secondary" numLanes="1" speed="13.89"/>
  <edge id="aleja_beliny_prazmowskiego.2" from="n124" to="n96" name="Aleja Beliny-Prażmowskiego" type="highway.secondary" numLanes="1" speed="13.89"/>
  <edge id="-aleja_beliny_prazmowskiego.2" from="n96" to="n124" name="Aleja Beliny-Prażmowskiego" type="highway.secondary" numLanes="1" speed="13.89"/>

  <edge id="lubicz.1" from="n160" to="n161" name="Lubicz" type="highway.secondary" numLanes="1" speed="11.11"/>
  <edge id="-lubicz.1" from="n161" to="n160" name="Lubicz" type="highway.secondary" numLanes="1" speed="11.11"/>
  <edge id="lubicz.2" from="n161" to="n162" name="Lubicz" type="highway.secondary" numLanes="1" speed="11.11"/>
  <edge id="-lubicz.2" from="n162" to="n161" name="Lubicz" type="highway.secondary" numLanes="1" speed="11.11"/>
  <edge id="lubicz.3" from="n162" to="n157" name="Lubicz" type="highway.secondary" numLanes="1" speed="11.11"/>
  <edge id="-lubicz.3" from="n157" to="n162" name="Lubicz" type="highway.secondary" numLanes="1" speed="11.11"/>
  <edge id="lubicz.4" from="n157" to="n152" name="Lubicz" type="highway.secondary" numLanes="1" speed="11.11"/>
  <edge id="-lubicz.4" from="n152" to="n157" name="Lubicz" type="highway.secondary" numLanes="1" speed="11.11"/>

  <edge id="pawia.1" from="n160" to="n135" name="Pawia" type="highway.secondary" numLanes="1" speed="11.11"/>
  <edge id="-pawia.1" from="n135" to="n160" name="Pawia" type="highway.secondary" numLanes="1" speed="11.11"/>
  <edge id="pawia.2" from="n135" to="n117" name="Pawia" type="highway.secondary" numLanes="1" speed="11.11" shape="19.94513,50.06761 19.94520,50.06900 19.94514,50.07060"/>
  <edge id="-pawia.2" from="n117" to="n135" name="Pawia" type="highway.secondary" numLanes="1" speed="11.11" shape="19.94514,50.07060 19.94520,50.06900 19.94513,50.06761"/>
  <edge id="pawia.3" from="n117" to="n92" name="Pawia" type="highway.secondary" numLanes="1" speed="11.11"/>
  <edge id="-pawia.3" from="n92" to="n117" name="Pawia" type="highway.secondary" numLanes="1" speed="11.11"/>

  <edge id="kalwaryjska.1" from="n326" to="n310" name="Kalwaryjska" type="highway.secondary" numLanes="1" speed="11.11"/>
  <edge id="-kalwaryjska.1" from="n310" to="n326" name="Kalwaryjska" type="highway.secondary" numLanes="1" speed="11.11"/>
  <edge id="kalwaryjska.2" from="n310" to="n298" name="Kalwaryjska" type="highway.secondary" numLanes="1" speed="11.11"/>
  <edge id="-kalwaryjska.2" from="n298" to="n310" name="Kalwaryjska" type="highway.secondary" numLanes="1" speed="11.11"/>
  <edge id="kalwaryjska.3" from="n298" to="n291" name="Kalwaryjska" type="highway.secondary" numLanes="1" speed="11.11"/>
  <edge id="-kalwaryjska.3" from="n291" to="n298" name="Kalwaryjska" type="highway.secondary" numLanes="1" speed="11.11"/>

  <edge id="limanowskiego.1" from="n291" to="n289" name="Limanowskiego" type="highway.secondary" numLanes="1" speed="11.11" shape="19.94970,50.04410 19.95300,50.04440 19.95550,50.04420"/>
  <edge id="-limanowskiego.1" from="n289" to="n291" name="Limanowskiego" type="highway.secondary" numLanes="1" speed="11.11" shape="19.95550,50.04420 19.95300,50.04440 19.94970,50.04410"/>
  <edge id="limanowskiego.2" from="n289" to="n293" name="Limanowskiego" type="highway.secondary" numLanes="1" speed="11.11"/>
  <edge id="-limanowskiego.2" from="n293" to="n289" name="Limanowskiego" type="highway.secondary" numLanes="1" speed="11.11"/>

  <edge id="kuklinskiego.1" from="n282" to="n288" name="Kuklińskiego" type="highway.secondary" numLanes="2" speed="13.89"/>
  <edge id="-kuklinskiego.1" from="n288" to="n282" name="Kuklińskiego" type="highway.secondary" numLanes="2" speed="13.89"/>
  <edge id="kuklinskiego.2" from="n288" to="n295" name="Kuklińskiego" type="highway.secondary" numLanes="2" speed="13.89"/>
  <edge id="-kuklinskiego.2" from="n295" to="n288" name="Kuklińskiego" type="highway.secondary" numLanes="2" speed="13.89"/>
  <edge id="kuklinskiego.3" from="n295" to="n301" name="Kuklińskiego" type="highway.secondary" numLanes="2" speed="13.89"/>
  <edge id="-kuklinskiego.3" from="n301" to="n295" name="Kuklińskiego" type="highway.secondary" numLanes="2" speed="13.89"/>

  <edge id="lipska.1" from="n301" to="n307" name="Lipska" type="highway.secondary" numLanes="2" speed="13.89"/>
  <edge id="-lipska.1" from="n307" to="n301" name="Lipska" type="highway.secondary" numLanes="2" speed="13.89"/>
  <edge id="lipska.2" from="n307" to="n311" name="Lipska" type="highway.secondary" numLanes="2" speed="13.89"/>
  <edge id="-lipska.2" from="n311" to="n307" name="Lipska" type="highway.secondary" numLanes="2" speed="13.89"/>
  <edge id="lipska.3" from="n311" to="gate_lipska" name="Lipska" type="highway.secondary" numLanes="2" speed="13.89"/>
  <edge id="-lipska.3" from="gate_lipska" to="n311" name="Lipska" type="highway.secondary" numLanes="2" speed="13.89"/>

  <edge id="podzamcze.1" from="n232" to="n224" name="Podzamcze" type="highway.tertiary" numLanes="1" speed="8.33" shape="19.93930,50.05430 19.93780,50.05530 19.93580,50.05560 19.93390,50.05570"/>
  <edge id="-podzamcze.1" from="n224" to="n232" name="Podzamcze" type="highway.tertiary" numLanes="1" speed="8.33" shape="19.93390,50.05570 19.93580,50.05560 19.93780,50.05530 19.93930,50.05430"/>

  <edge id="krolowej_jadwigi.1" from="n238" to="n231" name="Królowej Jadwigi" type="highway.tertiary" numLanes="1" speed="11.11"/>
  <edge id="-krolowej_jadwigi.1" from="n231" to="n238" name="Królowej Jadwigi" type="highway.tertiary" numLanes="1" speed="11.11"/>
  <edge id="krolowej_jadwigi.2" from="n231" to="n221" name="Królowej Jadwigi" type="highway.tertiary" numLanes="1" speed="11.11"/>
  <edge id="-krolowej_jadwigi.2" from="n221" to="n231" name="Królowej Jadwigi" type="highway.tertiary" numLanes="1" speed="11.11"/>
  <edge id="krolowej_jadwigi.3" from="n221" to="n203" name="Królowej Jadwigi" type="highway.tertiary" numLanes="1" speed="11.11"/>
  <edge id="-krolowej_jadwigi.3" from="n203" to="n221" name="Królowej Jadwigi" type="highway.tertiary" numLanes="1" speed="11.11"/>
  <edge id="krolowej_jadwigi.4" from="n203" to="n188" name="Królowej Jadwigi" type="highway.tertiary" numLanes="1" speed="11.11"/>
  <edge id="-krolowej_jadwigi.4" from="n188" to="n203" name="Królowej Jadwigi" type="highway.tertiary" numLanes="1" speed="11.11"/>
  <edge id="krolowej_jadwigi.5" from="n188" to="gate_krolowej_jadwigi" name="Królowej Jadwigi" type="highway.tertiary" numLanes="1" speed="11.11"/>
  <edge id="-krolowej_jadwigi.5" from="gate_krolowej_jadwigi" to="n188" name="Królowej Jadwigi" type="highway.tertiary" numLanes="1" speed="11.11"/>

  <edge id="wroclawska.1" from="n100" to="n85" name="Wrocławska" type="highway.tertiary" numLanes="1" speed="13.89"/>
  <edge id="-wroclawska.1" from="n85" to="n100" name="Wrocławska" type="highway.tertiary" numLanes="1" speed="13.89"/>
  <edge id="wroclawska.2" from="n85" to="n77" name="Wrocławska" type="highway.tertiary" numLanes="1" speed="13.89"/>
  <edge id="-wroclawska.2" from="n77" to="n85" name="Wrocławska" type="highway.tertiary" numLanes="1" speed="13.89"/>
  <edge id="wroclawska.3" from="n77" to="n67" name="Wrocławska" type="highway.tertiary" numLanes="1" speed="13.89"/>
  <edge id="-wroclawska.3" from="n67" to="n77" name="Wrocławska" type="highway.tertiary" numLanes="1" speed="13.89"/>
  <edge id="wroclawska.4" from="n67" to="n60" name="Wrocławska" type="highway.tertiary" numLanes="1" speed="13.89"/>
  <edge id="-wroclawska.4" from="n60" to="n67" name="Wrocławska" type="highway.tertiary" numLanes="1" speed="13.89"/>
  <edge id="wroclawska.5" from="n60" to="n51" name="Wrocławska" type="highway.tertiary" numLanes="1" speed="13.89"/>
  <edge id="-wroclawska.5" from="n51" to="n60" name="Wrocławska" type="highway.tertiary" numLanes="1" speed="13.89"/>

  <edge id="lokietka.1" from="n67" to="n57" name="Łokietka" type="highway.tertiary" numLanes="1" speed="13.89"/>
  <edge id="-lokietka.1" from="n57" to="n67" name="Łokietka" type="highway.tertiary" numLanes="1" speed="13.89"/>
  <edge id="lokietka.2" from="n57" to="n41" name="Łokietka" type="highway.tertiary" numLanes="1" speed="13.89"/>
  <edge id="-lokietka.2" from="n41" to="n57" name="Łokietka" type="highway.tertiary" numLanes="1" speed="13.89"/>
  <edge id="lokietka.3" from="n41" to="n25" name="Łokietka" type="highway.tertiary" numLanes="1" speed="13.89"/>
  <edge id="-lokietka.3" from="n25" to="n41" name="Łokietka" type="highway.tertiary" numLanes="1" speed="13.89"/>
  <edge id="lokietka.4" from="n25" to="n11" name="Łokietka" type="highway.tertiary" numLanes="1" speed="13.89"/>
  <edge id="-lokietka.4" from="n11" to="n25" name="Łokietka" type="highway.tertiary" numLanes="1" speed="13.89"/>
  <edge id="lokietka.5" from="n11" to="n6" name="Łokietka" type="highway.tertiary" numLanes="1" speed="13.89"/>
  <edge id="-lokietka.5" from="n6" to="n11" name="Łokietka" type="highway.tertiary" numLanes="1" speed="13.89"/>
  <edge id="lokietka.6" from="n6" to="gate_lokietka" name="Łokietka" type="highway.tertiary" numLanes="1" speed="13.89"/>
  <edge id="-lokietka.6" from="gate_lokietka" to="n6" name="Łokietka" type="highway.tertiary" numLanes="1" speed="13.89"/>

  <edge id="weissa.1" from="n40" to="n24" name="Weissa" type="highway.tertiary" numLanes="1" speed="13.89"/>
  <edge id="-weissa.1" from="n24" to="n40" name="Weissa" type="highway.tertiary" numLanes="1" speed="13.89"/>
  <edge id="weissa.2" from="n24" to="n15" name="Weissa" type="highway.tertiary" numLanes="1" speed="13.89"/>
  <edge id="-weissa.2" from="n15" to="n24" name="Weissa" type="highway.tertiary" numLanes="1" speed="13.89"/>

  <edge id="glowackiego.1" from="n88" to="n80" name="Głowackiego" type="highway.tertiary" numLanes="1" speed="13.89"/>
  <edge id="-glowackiego.1" from="n80" to="n88" name="Głowackiego" type="highway.tertiary" numLanes="1" speed="13.89"/>
  <edge id="glowackiego.2" from="n80" to="n65" name="Głowackiego" type="highway.tertiary" numLanes="1" speed="13.89"/>
  <edge id="-glowackiego.2" from="n65" to="n80" name="Głowackiego" type="highway.tertiary" numLanes="1" speed="13.89"/>
  <edge id="glowackiego.3" from="n65" to="n43" name="Głowackiego" type="highway.tertiary" numLanes="1" speed="13.89"/>
  <edge id="-glowackiego.3" from="n43" to="n65" name="Głowackiego" type="highway.tertiary" numLanes="1" speed="13.89"/>

  <edge id="dobrego_pasterza.1" from="n13" to="n17" name="Dobrego Pasterza" type="highway.tertiary" numLanes="1" speed="13.89"/>
  <edge id="-dobrego_pasterza.1" from="n17" to="n13" name="Dobrego Pasterza" type="highway.tertiary" numLanes="1" speed="13.89"/>
  <edge id="dobrego_pasterza.2" from="n17" to="n18" name="Dobrego Pasterza" type="highway.tertiary" numLanes="1" speed="13.89"/>
  <edge id="-dobrego_pasterza.2" from="n18" to="n17" name="Dobrego Pasterza" type="highway.tertiary" numLanes="1" speed="13.89"/>
  <edge id="dobrego_pasterza.3" from="n18" to="n14" name="Dobrego Pasterza" type="highway.tertiary" numLanes="1" speed="13.89"/>
  <edge id="-dobrego_pasterza.3" from="n14" to="n18" name="Dobrego Pasterza" type="highway.tertiary" numLanes="1" speed="13.89"/>
  <edge id="dobrego_pasterza.4" from="n14" to="n29" name="Dobrego Pasterza" type="highway.tertiary" numLanes="1" speed="13.89" shape="19.98300,50.09000 19.99150,50.09050 19.99200,50.08640"/>
  <edge id="-dobrego_pasterza.4" from="n29" to="n14" name="Dobrego Pasterza" type="highway.tertiary" numLanes="1" speed="13.89" shape="19.99200,50.08640 19.99150,50.09050 19.98300,50.09000"/>

  <edge id="brodowicza.1" from="n96" to="n115" name="Brodowicza" type="highway.tertiary" numLanes="1" speed="13.89"/>
  <edge id="-brodowicza.1" from="n115" to="n96" name="Brodowicza" type="highway.tertiary" numLanes="1" speed="13.89"/>
  <edge id="brodowicza.2" from="n115" to="n147" name="Brodowicza" type="highway.tertiary" numLanes="1" speed="13.89"/>
  <edge id="-brodowicza.2" from="n147" to="n115" name="Brodowicza" type="highway.tertiary" numLanes="1" speed="13.89"/>

  <edge id="rakowicka.1" from="n162" to="n146" name="Rakowicka" type="highway.tertiary" numLanes="1" speed="11.11"/>
  <edge id="-rakowicka.1" from="n146" to="n162" name="Rakowicka" type="highway.tertiary" numLanes="1" speed="11.11"/>
  <edge id="rakowicka.2" from="n146" to="n132" name="Rakowicka" type="highway.tertiary" numLanes="1" speed="11.11"/>
  <edge id="-rakowicka.2" from="n132" to="n146" name="Rakowicka" type="highway.tertiary" numLanes="1" speed="11.11"/>
  <edge id="rakowicka.3" from="n132" to="n112" name="Rakowicka" type="highway.tertiary" numLanes="1" speed="11.11"/>
  <edge id="-rakowicka.3" from="n112" to="n132" name="Rakowicka" type="highway.tertiary" numLanes="1" speed="11.11"/>
  <edge id="rakowicka.4" from="n112" to="n71" name="Rakowicka" type="highway.tertiary" numLanes="1" speed="11.11" shape="19.95450,50.07150 19.95650,50.07520 19.95900,50.07750"/>
  <edge id="-rakowicka.4" from="n71" to="n112" name="Rakowicka" type="highway.tertiary" numLanes="1" speed="11.11" shape="19.95900,50.07750 19.95650,50.07520 19.95450,50.07150"/>

  <edge id="prandoty.1" from="n69" to="n71" name="Prandoty" type="highway.tertiary" numLanes="1" speed="13.89" shape="19.94900,50.07820 19.95400,50.07870 19.95900,50.07750"/>
  <edge id="-prandoty.1" from="n71" to="n69" name="Prandoty" type="highway.tertiary" numLanes="1" speed="13.89" shape="19.95900,50.07750 19.95400,50.07870 19.94900,50.07820"/>
  <edge id="prandoty.2" from="n71" to="n96" name="Prandoty" type="highway.tertiary" numLanes="1" speed="13.89"/>
  <edge id="-prandoty.2" from="n96" to="n71" name="Prandoty" type="highway.tertiary" numLanes="1" speed="13.89"/>

  <edge id="dluga.1" from="n144" to="n131" name="Długa" type="highway.tertiary" numLanes="1" speed="8.33"/>
  <edge id="-dluga.1" from="n131" to="n144" name="Długa" type="highway.tertiary" numLanes="1" speed="8.33"/>
  <edge id="dluga.2" from="n131" to="n119" name="Długa" type="highway.tertiary" numLanes="1" speed="8.33" shape="19.93793,50.06840 19.93760,50.06950 19.93713,50.07059"/>
  <edge id="-dluga.2" from="n119" to="n131" name="Długa" type="highway.tertiary" numLanes="1" speed="8.33" shape="19.93713,50.07059 19.93760,50.06950 19.93793,50.06840"/>
  <edge id="dluga.3" from="n119" to="n100" name="Długa" type="highway.tertiary" numLanes="1" speed="8.33"/>
  <edge id="-dluga.3" from="n100" to="n119" name="Długa" type="highway.tertiary" numLanes="1" speed="8.33"/>

  <edge id="karmelicka.1" from="n166" to="n154" name="Karmelicka" type="highway.tertiary" numLanes="1" speed="8.33"/>
  <edge id="-karmelicka.1" from="n154" to="n166" name="Karmelicka" type="highway.tertiary" numLanes="1" speed="8.33"/>
  <edge id="karmelicka.2" from="n154" to="n141" name="Karmelicka" type="highway.tertiary" numLanes="1" speed="8.33"/>
  <edge id="-karmelicka.2" from="n141" to="n154" name="Karmelicka" type="highway.tertiary" numLanes="1" speed="8.33"/>
  <edge id="karmelicka.3" from="n141" to="n125" name="Karmelicka" type="highway.tertiary" numLanes="1" speed="8.33"/>
  <edge id="-karmelicka.3" from="n125" to="n141" name="Karmelicka" type="highway.tertiary" numLanes="1" speed="8.33"/>

  <edge id="pilsudskiego.1" from="n185" to="n189" name="Piłsudskiego" type="highway.tertiary" numLanes="1" speed="8.33"/>
  <edge id="-pilsudskiego.1" from="n189" to="n185" name="Piłsudskiego" type="highway.tertiary" numLanes="1" speed="8.33"/>
  <edge id="pilsudskiego.2" from="n189" to="n193" name="Piłsudskiego" type="highway.tertiary" numLanes="1" speed="8.33"/>
  <edge id="-pilsudskiego.2" from="n193" to="n189" name="Piłsudskiego" type="highway.tertiary" numLanes="1" speed="8.33"/>

  <edge id="zwierzyniecka.1" from="n198" to="n213" name="Zwierzyniecka" type="highway.tertiary" numLanes="1" speed="8.33"/>
  <edge id="-zwierzyniecka.1" from="n213" to="n198" name="Zwierzyniecka" type="highway.tertiary" numLanes="1" speed="8.33"/>
  <edge id="zwierzyniecka.2" from="n213" to="n216" name="Zwierzyniecka" type="highway.tertiary" numLanes="1" speed="8.33"/>
  <edge id="-zwierzyniecka.2" from="n216" to="n213" name="Zwierzyniecka" type="highway.tertiary" numLanes="1" speed="8.33"/>

  <edge id="kopernika.1" from="n182" to="n180" name="Kopernika" type="highway.tertiary" numLanes="1" speed="8.33"/>
  <edge id="-kopernika.1" from="n180" to="n182" name="Kopernika" type="highway.tertiary" numLanes="1" speed="8.33"/>
  <edge id="kopernika.2" from="n180" to="n178" name="Kopernika" type="highway.tertiary" numLanes="1" speed="8.33"/>
  <edge id="-kopernika.2" from="n178" to="n180" name="Kopernika" type="highway.tertiary" numLanes="1" speed="8.33"/>
  <edge id="kopernika.3" from="n178" to="n167" name="Kopernika" type="highway.tertiary" numLanes="1" speed="8.33"/>
  <edge id="-kopernika.3" from="n167" to="n178" name="Kopernika" type="highway.tertiary" numLanes="1" speed="8.33"/>
  <edge id="kopernika.4" from="n167" to="n152" name="Kopernika" type="highway.tertiary" numLanes="1" speed="8.33"/>
  <edge id="-kopernika.4" from="n152" to="n167" name="Kopernika" type="highway.tertiary" numLanes="1" speed="8.33"/>

  <edge id="starowislna.1" from="n194" to="n214" name="Starowiślna" type="highway.tertiary" numLanes="1" speed="11.11"/>
  <edge id="-starowislna.1" from="n214" to="n194" name="Starowiślna" type="highway.tertiary" numLanes="1" speed="11.11"/>
  <edge id="starowislna.2" from="n214" to="n229" name="Starowiślna" type="highway.tertiary" numLanes="1" speed="11.11"/>
  <edge id="-starowislna.2" from="n229" to="n214" name="Starowiślna" type="highway.tertiary" numLanes="1" speed="11.11"/>
  <edge id="starowislna.3" from="n229" to="n235" name="Starowiślna" type="highway.tertiary" numLanes="1" speed="11.11"/>
  <edge id="-starowislna.3" from="n235" to="n229" name="Starowiślna" type="highway.tertiary" numLanes="1" speed="11.11"/>
  <edge id="starowislna.4" from="n235" to="n251" name="Starowiślna" type="highway.tertiary" numLanes="1" speed="11.11"/>
  <edge id="-starowislna.4" from="n251" to="n235" name="Starowiślna" type="highway.tertiary" numLanes="1" speed="11.11"/>

  <edge id="most_powstancow_slaskich.1" from="n251" to="n266" name="Most Powstańców Śląskich" type="highway.tertiary" numLanes="1" speed="11.11"/>
  <edge id="-most_powstancow_slaskich.1" from="n266" to="n251" name="Most Powstańców Śląskich" type="highway.tertiary" numLanes="1" speed="11.11"/>

  <edge id="na_zjezdzie.1" from="n266" to="n276" name="Na Zjeździe" type="highway.tertiary" numLanes="1" speed="11.11"/>
  <edge id="-na_zjezdzie.1" from="n276" to="n266" name="Na Zjeździe" type="highway.tertiary" numLanes="1" speed="11.11"/>
  <edge id="na_zjezdzie.2" from="n276" to="n289" name="Na Zjeździe" type="highway.tertiary" numLanes="1" speed="11.11"/>
  <edge id="-na_zjezdzie.2" from="n289" to="n276" name="Na Zjeździe" type="highway.tertiary" numLanes="1" speed="11.11"/>

  <edge id="stradomska.1" from="n232" to="n241" name="Stradomska" type="highway.tertiary" numLanes="1" speed="8.33"/>
  <edge id="-stradomska.1" from="n241" to="n232" name="Stradomska" type="highway.tertiary" numLanes="1" speed="8.33"/>

  <edge id="krakowska.1" from="n241" to="n246" name="Krakowska" type="highway.tertiary" numLanes="1" speed="8.33"/>
  <edge id="-krakowska.1" from="n246" to="n241" name="Krakowska" type="highway.tertiary" numLanes="1" speed="8.33"/>
  <edge id="krakowska.2" from="n246" to="n259" name="Krakowska" type="highway.tertiary" numLanes="1" speed="8.33"/>
  <edge id="-krakowska.2" from="n259" to="n246" name="Krakowska" type="highway.tertiary" numLanes="1" speed="8.33"/>
  <edge id="krakowska.3" from="n259" to="n271" name="Krakowska" type="highway.tertiary" numLanes="1" speed="8.33"/>
  <edge id="-krakowska.3" from="n271" to="n259" name="Krakowska" type="highway.tertiary" numLanes="1" speed="8.33"/>

  <edge id="most_pilsudskiego.1" from="n271" to="n290" name="Most Piłsudskiego" type="highway.tertiary" numLanes="1" speed="8.33"/>
  <edge id="-most_pilsudskiego.1" from="n290" to="n271" name="Most Piłsudskiego" type="highway.tertiary" numLanes="1" speed="8.33"/>

  <edge id="legionow_pilsudskiego.1" from="n290" to="n298" name="Legionów Piłsudskiego" type="highway.tertiary" numLanes="1" speed="8.33"/>
  <edge id="-legionow_pilsudskiego.1" from="n298" to="n290" name="Legionów Piłsudskiego" type="highway.tertiary" numLanes="1" speed="8.33"/>

  <edge id="saska.1" from="n267" to="n284" name="Saska" type="highway.tertiary" numLanes="1" speed="13.89"/>
  <edge id="-saska.1" from="n284" to="n267" name="Saska" type="highway.tertiary" numLanes="1" speed="13.89"/>
  <edge id="saska.2" from="n284" to="n301" name="Saska" type="highway.tertiary" numLanes="1" speed="13.89"/>
  <edge id="-saska.2" from="n301" to="n284" name="Saska" type="highway.tertiary" numLanes="1" speed="13.89"/>
  <edge id="saska.3" from="n301" to="n312" name="Saska" type="highway.tertiary" numLanes="1" speed="13.89"/>
  <edge id="-saska.3" from="n312" to="n301" name="Saska" type="highway.tertiary" numLanes="1" speed="13.89"/>
  <edge id="saska.4" from="n312" to="n322" name="Saska" type="highway.tertiary" numLanes="1" speed="13.89"/>
  <edge id="-saska.4" from="n322" to="n312" name="Saska" type="highway.tertiary" numLanes="1" speed="13.89"/>

  <edge id="stoczniowcow.1" from="n267" to="n247" name="Stoczniowców" type="highway.tertiary" numLanes="1" speed="13.89"/>
  <edge id="-stoczniowcow.1" from="n247" to="n267" name="Stoczniowców" type="highway.tertiary" numLanes="1" speed="13.89"/>
  <edge id="stoczniowcow.2" from="n247" to="n234" name="Stoczniowców" type="highway.tertiary" numLanes="1" speed="13.89"/>
  <edge id="-stoczniowcow.2" from="n234" to="n247" name="Stoczniowców" type="highway.tertiary" numLanes="1" speed="13.89"/>

  <edge id="most_ofiar_dabia.1" from="n234" to="n210" name="Most Ofiar Dąbia" type="highway.tertiary" numLanes="1" speed="13.89"/>
  <edge id="-most_ofiar_dabia.1" from="n210" to="n234" name="Most Ofiar Dąbia" type="highway.tertiary" numLanes="1" speed="13.89"/>

  <edge id="ofiar_dabia.1" from="n210" to="n184" name="Ofiar Dąbia" type="highway.tertiary" numLanes="1" speed="13.89"/>
  <edge id="-ofiar_dabia.1" from="n184" to="n210" name="Ofiar Dąbia" type="highway.tertiary" numLanes="1" speed="13.89"/>

  <edge id="podgorska.1" from="n271" to="n265" name="Podgórska" type="highway.tertiary" numLanes="1" speed="11.11"/>
  <edge id="-podgorska.1" from="n265" to="n271" name="Podgórska" type="highway.tertiary" numLanes="1" speed="11.11"/>
  <edge id="podgorska.2" from="n265" to="n251" name="Podgórska" type="highway.tertiary" numLanes="1" speed="11.11"/>
  <edge id="-podgorska.2" from="n251" to="n265" name="Podgórska" type="highway.tertiary" numLanes="1" speed="11.11"/>
  <edge id="podgorska.3" from="n251" to="n244" name="Podgórska" type="highway.tertiary" numLanes="1" speed="11.11"/>
  <edge id="-podgorska.3" from="n244" to="n251" name="Podgórska" type="highway.tertiary" numLanes="1" speed="11.11"/>
  <edge id="podgorska.4" from="n244" to="n236" name="Podgórska" type="highway.tertiary" numLanes="1" speed="11.11"/>
  <edge id="-podgorska.4" from="n236" to="n244" name="Podgórska" type="highway.tertiary" numLanes="1" speed="11.11"/>
  <edge id="podgorska.5" from="n236" to="n227" name="Podgórska" type="highway.tertiary" numLanes="1" speed="11.11"/>
  <edge id="-podgorska.5" from="n227" to="n236" name="Podgórska" type="highway.tertiary" numLanes="1" speed="11.11"/>

  <edge id="zablocie.1" from="n266" to="n257" name="Zabłocie" type="highway.tertiary" numLanes="1" speed="11.11"/>
  <edge id="-zablocie.1" from="n257" to="n266" name="Zabłocie" type="highway.tertiary" numLanes="1" speed="11.11"/>
  <edge id="zablocie.2" from="n257" to="n245" name="Zabłocie" type="highway.tertiary" numLanes="1" speed="11.11"/>
  <edge id="-zablocie.2" from="n245" to="n257" name="Zabłocie" type="highway.tertiary" numLanes="1" speed="11.11"/>

  <edge id="plaszowska.1" from="n294" to="n309" name="Płaszowska" type="highway.tertiary" numLanes="1" speed="11.11"/>
  <edge id="-plaszowska.1" from="n309" to="n294" name="Płaszowska" type="highway.tertiary" numLanes="1" speed="11.11"/>
  <edge id="plaszowska.2" from="n309" to="n318" name="Płaszowska" type="highway.tertiary" numLanes="1" speed="11.11"/>
  <edge id="-plaszowska.2" from="n318" to="n309" name="Płaszowska" type="highway.tertiary" numLanes="1" speed="11.11"/>
  <edge id="plaszowska.3" from="n318" to="n322" name="Płaszowska" type="highway.tertiary" numLanes="1" speed="11.11"/>
  <edge id="-plaszowska.3" from="n322" to="n318" name="Płaszowska" type="highway.tertiary" numLanes="1" speed="11.11"/>
  <edge id="plaszowska.4" from="n322" to="n331" name="Płaszowska" type="highway.tertiary" numLanes="1" speed="11.11"/>
  <edge id="-plaszowska.4" from="n331" to="n322" name="Płaszowska" type="highway.tertiary" numLanes="1" speed="11.11"/>
  <edge id="plaszowska.5" from="n331" to="n311" name="Płaszowska" type="highway.tertiary" numLanes="1" speed="11.11" shape="19.99100,50.03600 19.99850,50.03620 19.99900,50.04002"/>
  <edge id="-plaszowska.5" from="n311" to="n331" name="Płaszowska" type="highway.tertiary" numLanes="1" speed="11.11" shape="19.99900,50.04002 19.99850,50.03620 19.99100,50.03600"/>

  <edge id="kobierzynska.1" from="n315" to="n323" name="Kobierzyńska" type="highway.tertiary" numLanes="1" speed="11.11"/>
  <edge id="-kobierzynska.1" from="n323" to="n315" name="Kobierzyńska" type="highway.tertiary" numLanes="1" speed="11.11"/>
  <edge id="kobierzynska.2" from="n323" to="n335" name="Kobierzyńska" type="highway.tertiary" numLanes="1" speed="11.11"/>
  <edge id="-kobierzynska.2" from="n335" to="n323" name="Kobierzyńska" type="highway.tertiary" numLanes="1" speed="11.11"/>
  <edge id="kobierzynska.3" from="n335" to="n349" name="Kobierzyńska" type="highway.tertiary" numLanes="1" speed="11.11"/>
  <edge id="-kobierzynska.3" from="n349" to="n335" name="Kobierzyńska" type="highway.tertiary" numLanes="1" speed="11.11"/>
  <edge id="kobierzynska.4" from="n349" to="gate_kobierzynska" name="Kobierzyńska" type="highway.tertiary" numLanes="1" speed="11.11"/>
  <edge id="-kobierzynska.4" from="gate_kobierzynska" to="n349" name="Kobierzyńska" type="highway.tertiary" numLanes="1" speed="11.11"/>

  <edge id="tyniecka.1" from="n237" to="n239" name="Tyniecka" type="highway.tertiary" numLanes="1" speed="11.11"/>
  <edge id="-tyniecka.1" from="n239" to="n237" name="Tyniecka" type="highway.tertiary" numLanes="1" speed="11.11"/>
  <edge id="tyniecka.2" from="n239" to="n243" name="Tyniecka" type="highway.tertiary" numLanes="1" speed="11.11"/>
  <edge id="-tyniecka.2" from="n243" to="n239" name="Tyniecka" type="highway.tertiary" numLanes="1" speed="11.11"/>
  <edge id="tyniecka.3" from="n243" to="n255" name="Tyniecka" type="highway.tertiary" numLanes="1" speed="11.11"/>
  <edge id="-tyniecka.3" from="n255" to="n243" name="Tyniecka" type="highway.tertiary" numLanes="1" speed="11.11"/>
  <edge id="tyniecka.4" from="n255" to="n275" name="Tyniecka" type="highway.tertiary" numLanes="1" speed="11.11" shape="19.91700,50.05000 19.91250,50.04840 19.90880,50.04600"/>
  <edge id="-tyniecka.4" from="n275" to="n255" name="Tyniecka" type="highway.tertiary" numLanes="1" speed="11.11" shape="19.90880,50.04600 19.91250,50.04840 19.91700,50.05000"/>
  <edge id="tyniecka.5" from="n275" to="n292" name="Tyniecka" type="highway.tertiary" numLanes="1" speed="11.11"/>
  <edge id="-tyniecka.5" from="n292" to="n275" name="Tyniecka" type="highway.tertiary" numLanes="1" speed="11.11"/>
  <edge id="tyniecka.6" from="n292" to="gate_tyniecka" name="Tyniecka" type="highway.tertiary" numLanes="1" speed="11.11"/>
  <edge id="-tyniecka.6" from="gate_tyniecka" to="n292" name="Tyniecka" type="highway.tertiary" numLanes="1" speed="11.11"/>

  <edge id="kijowska.1" from="n136" to="n121" name="Kijowska" type="highway.tertiary" numLanes="1" speed="11.11"/>
  <edge id="-kijowska.1" from="n121" to="n136" name="Kijowska" type="highway.tertiary" numLanes="1" speed="11.11"/>
  <edge id="kijowska.2" from="n121" to="n102" name="Kijowska" type="highway.tertiary" numLanes="1" speed="11.11"/>
  <edge id="-kijowska.2" from="n102" to="n121" name="Kijowska" type="highway.tertiary" numLanes="1" speed="11.11"/>
  <edge id="kijowska.3" from="n102" to="n89" name="Kijowska" type="highway.tertiary" numLanes="1" speed="11.11"/>
  <edge id="-kijowska.3" from="n89" to="n102" name="Kijowska" type="highway.tertiary" numLanes="1" speed="11.11"/>
  <edge id="kijowska.4" from="n89" to="n79" name="Kijowska" type="highway.tertiary" numLanes="1" speed="11.11"/>
  <edge id="-kijowska.4" from="n79" to="n89" name="Kijowska" type="highway.tertiary" numLanes="1" speed="11.11"/>
  <edge id="kijowska.5" from="n79" to="n60" name="Kijowska" type="highway.tertiary" numLanes="1" speed="11.11"/>
  <edge id="-kijowska.5" from="n60" to="n79" name="Kijowska" type="highway.tertiary" numLanes="1" speed="11.11"/>

  <edge id="reymonta.1" from="n168" to="n165" name="Reymonta" type="highway.tertiary" numLanes="1" speed="11.11"/>
  <edge id="-reymonta.1" from="n165" to="n168" name="Reymonta" type="highway.tertiary" numLanes="1" speed="11.11"/>
  <edge id="reymonta.2" from="n165" to="n158" name="Reymonta" type="highway.tertiary" numLanes="1" speed="11.11" shape="19.92000,50.06397 19.91600,50.06450 19.91401,50.06481"/>
  <edge id="-reymonta.2" from="n158" to="n165" name="Reymonta" type="highway.tertiary" numLanes="1" speed="11.11" shape="19.91401,50.06481 19.91600,50.06450 19.92000,50.06397"/>
  <edge id="reymonta.3" from="n158" to="n155" name="Reymonta" type="highway.tertiary" numLanes="1" speed="11.11"/>
  <edge id="-reymonta.3" from="n155" to="n158" name="Reymonta" type="highway.tertiary" numLanes="1" speed="11.11"/>
  <edge id="reymonta.4" from="n155" to="n143" name="Reymonta" type="highway.tertiary" numLanes="1" speed="11.11"/>
  <edge id="-reymonta.4" from="n143" to="n155" name="Reymonta" type="highway.tertiary" numLanes="1" speed="11.11"/>

  <edge id="cystersow.1" from="n137" to="n169" name="Cystersów" type="highway.tertiary" numLanes="1" speed="11.11"/>
  <edge id="-cystersow.1" from="n169" to="n137" name="Cystersów" type="highway.tertiary" numLanes="1" speed="11.11"/>
  <edge id="cystersow.2" from="n169" to="n192" name="Cystersów" type="highway.tertiary" numLanes="1" speed="11.11"/>
  <edge id="-cystersow.2" from="n192" to="n169" name="Cystersów" type="highway.tertiary" numLanes="1" speed="11.11"/>

  <edge id="twardowskiego.1" from="n269" to="n286" name="Twardowskiego" type="highway.tertiary" numLanes="1" speed="11.11"/>
  <edge id="-twardowskiego.1" from="n286" to="n269" name="Twardowskiego" type="highway.tertiary" numLanes="1" speed="11.11"/>
  <edge id="twardowskiego.2" from="n286" to="n296" name="Twardowskiego" type="highway.tertiary" numLanes="1" speed="11.11"/>
  <edge id="-twardowskiego.2" from="n296" to="n286" name="Twardowskiego" type="highway.tertiary" numLanes="1" speed="11.11"/>
  <edge id="twardowskiego.3" from="n296" to="n308" name="Twardowskiego" type="highway.tertiary" numLanes="1" speed="11.11"/>
  <edge id="-twardowskiego.3" from="n308" to="n296" name="Twardowskiego" type="highway.tertiary" numLanes="1" speed="11.11"/>
  <edge id="twardowskiego.4" from="n308" to="n319" name="Twardowskiego" type="highway.tertiary" numLanes="1" speed="11.11"/>
  <edge id="-twardowskiego.4" from="n319" to="n308" name="Twardowskiego" type="highway.tertiary" numLanes="1" speed="11.11"/>
  <edge id="twardowskiego.5" from="n319" to="n330" name="Twardowskiego" type="highway.tertiary" numLanes="1" speed="11.11"/>
  <edge id="-twardowskiego.5" from="n330" to="n319" name="Twardowskiego" type="highway.tertiary" numLanes="1" speed="11.11"/>

  <edge id="norymberska.1" from="n330" to="n344" name="Norymberska" type="highway.tertiary" numLanes="1" speed="11.11"/>
  <edge id="-norymberska.1" from="n344" to="n330" name="Norymberska" type="highway.tertiary" numLanes="1" speed="11.11"/>
  <edge id="norymberska.2" from="n344" to="n353" name="Norymberska" type="highway.tertiary" numLanes="1" speed="11.11"/>
  <edge id="-norymberska.2" from="n353" to="n344" name="Norymberska" type="highway.tertiary" numLanes="1" speed="11.11"/>

  <edge id="rydlowka.1" from="n326" to="n324" name="Rydlówka" type="highway.tertiary" numLanes="1" speed="11.11"/>
  <edge id="-rydlowka.1" from="n324" to="n326" name="Rydlówka" type="highway.tertiary" numLanes="1" speed="11.11"/>
  <edge id="rydlowka.2" from="n324" to="n328" name="Rydlówka" type="highway.tertiary" numLanes="1" speed="11.11"/>
  <edge id="-rydlowka.2" from="n328" to="n324" name="Rydlówka" type="highway.tertiary" numLanes="1" speed="11.11"/>
  <edge id="rydlowka.3" from="n328" to="n323" name="Rydlówka" type="highway.tertiary" numLanes="1" speed="11.11"/>
  <edge id="-rydlowka.3" from="n323" to="n328" name="Rydlówka" type="highway.tertiary" numLanes="1" speed="11.11"/>

  <edge id="doktora_twardego.1" from="n54" to="n49" name="Doktora Twardego" type="highway.tertiary" numLanes="1" speed="11.11"/>
  <edge id="-doktora_twardego.1" from="n49" to="n54" name="Doktora Twardego" type="highway.tertiary" numLanes="1" speed="11.11"/>
  <edge id="doktora_twardego.2" from="n49" to="n47" name="Doktora Twardego" type="highway.tertiary" numLanes="1" speed="11.11"/>
  <edge id="-doktora_twardego.2" from="n47" to="n49" name="Doktora Twardego" type="highway.tertiary" numLanes="1" speed="11.11"/>

  <edge id="kamienna.1" from="n70" to="n78" name="Kamienna" type="highway.tertiary" numLanes="1" speed="11.11"/>
  <edge id="-kamienna.1" from="n78" to="n70" name="Kamienna" type="highway.tertiary" numLanes="1" speed="11.11"/>
  <edge id="kamienna.2" from="n78" to="n84" name="Kamienna" type="highway.tertiary" numLanes="1" speed="11.11"/>
  <edge id="-kamienna.2" from="n84" to="n78" name="Kamienna" type="highway.tertiary" numLanes="1" speed="11.11"/>

  <edge id="mazowiecka.1" from="n103" to="n91" name="Mazowiecka" type="highway.tertiary" numLanes="1" speed="11.11"/>
  <edge id="-mazowiecka.1" from="n91" to="n103" name="Mazowiecka" type="highway.tertiary" numLanes="1" speed="11.11"/>
  <edge id="mazowiecka.2" from="n91" to="n86" name="Mazowiecka" type="highway.tertiary" numLanes="1" speed="11.11"/>
  <edge id="-mazowiecka.2" from="n86" to="n91" name="Mazowiecka" type="highway.tertiary" numLanes="1" speed="11.11"/>
  <edge id="mazowiecka.3" from="n86" to="n79" name="Mazowiecka" type="highway.tertiary" numLanes="1" speed="11.11"/>
  <edge id="-mazowiecka.3" from="n79" to="n86" name="Mazowiecka" type="highway.tertiary" numLanes="1" speed="11.11"/>

  <edge id="ugorek.1" from="n87" to="n73" name="Ugorek" type="highway.tertiary" numLanes="1" speed="11.11"/>
  <edge id="-ugorek.1" from="n73" to="n87" name="Ugorek" type="highway.tertiary" numLanes="1" speed="11.11"/>
  <edge id="ugorek.2" from="n73" to="n58" name="Ugorek" type="highway.tertiary" numLanes="1" speed="11.11"/>
  <edge id="-ugorek.2" from="n58" to="n73" name="Ugorek" type="highway.tertiary" numLanes="1" speed="11.11"/>
  <edge id="ugorek.3" from="n58" to="n48" name="Ugorek" type="highway.tertiary" numLanes="1" speed="11.11"/>
  <edge id="-ugorek.3" from="n48" to="n58" name="Ugorek" type="highway.tertiary" numLanes="1" speed="11.11"/>
  <edge id="ugorek.4" from="n48" to="n33" name="Ugorek" type="highway.tertiary" numLanes="1" speed="11.11"/>
  <edge id="-ugorek.4" from="n33" to="n48" name="Ugorek" type="highway.tertiary" numLanes="1" speed="11.11"/>

  <edge id="miechowity.1" from="n34" to="n44" name="Miechowity" type="highway.tertiary" numLanes="1" speed="11.11"/>
  <edge id="-miechowity.1" from="n44" to="n34" name="Miechowity" type="highway.tertiary" numLanes="1" speed="11.11"/>
  <edge id="miechowity.2" from="n44" to="n61" name="Miechowity" type="highway.tertiary" numLanes="1" speed="11.11" shape="19.96400,50.08250 19.96900,50.08100 19.97350,50.07980"/>
  <edge id="-miechowity.2" from="n61" to="n44" name="Miechowity" type="highway.tertiary" numLanes="1" speed="11.11" shape="19.97350,50.07980 19.96900,50.08100 19.96400,50.08250"/>

  <edge id="malborska.1" from="n351" to="n350" name="Malborska" type="highway.tertiary" numLanes="1" speed="11.11"/>
  <edge id="-malborska.1" from="n350" to="n351" name="Malborska" type="highway.tertiary" numLanes="1" speed="11.11"/>
  <edge id="malborska.2" from="n350" to="n347" name="Malborska" type="highway.tertiary" numLanes="1" speed="11.11"/>
  <edge id="-malborska.2" from="n347" to="n350" name="Malborska" type="highway.tertiary" numLanes="1" speed="11.11"/>
  <edge id="malborska.3" from="n347" to="n338" name="Malborska" type="highway.tertiary" numLanes="1" speed="11.11"/>
  <edge id="-malborska.3" from="n338" to="n347" name="Malborska" type="highway.tertiary" numLanes="1" speed="11.11"/>

  <edge id="aleja_3_maja.1" from="n187" to="n183" name="Aleja 3 Maja" type="highway.residential" numLanes="1" speed="8.33"/>
  <edge id="-aleja_3_maja.1" from="n183" to="n187" name="Aleja 3 Maja" type="highway.residential" numLanes="1" speed="8.33"/>
  <edge id="aleja_3_maja.2" from="n183" to="n177" name="Aleja 3 Maja" type="highway.residential" numLanes="1" speed="8.33" shape="19.92000,50.06088 19.91700,50.06120 19.91000,50.06210"/>
  <edge id="-aleja_3_maja.2" from="n177" to="n183" name="Aleja 3 Maja" type="highway.residential" numLanes="1" speed="8.33" shape="19.91000,50.06210 19.91700,50.06120 19.92000,50.06088"/>
  <edge id="aleja_3_maja.3" from="n177" to="n171" name="Aleja 3 Maja" type="highway.residential" numLanes="1" speed="8.33"/>
  <edge id="-aleja_3_maja.3" from="n171" to="n177" name="Aleja 3 Maja" type="highway.residential" numLanes="1" speed="8.33"/>

  <edge id="lobzowska.1" from="n151" to="n130" name="Łobzowska" type="highway.residential" numLanes="1" speed="8.33"/>
  <edge id="-lobzowska.1" from="n130" to="n151" name="Łobzowska" type="highway.residential" numLanes="1" speed="8.33"/>
  <edge id="lobzowska.2" from="n130" to="n123" name="Łobzowska" type="highway.residential" numLanes="1" speed="8.33"/>
  <edge id="-lobzowska.2" from="n123" to="n130" name="Łobzowska" type="highway.residential" numLanes="1" speed="8.33"/>
  <edge id="lobzowska.3" from="n123" to="n111" name="Łobzowska" type="highway.residential" numLanes="1" speed="8.33"/>
  <edge id="-lobzowska.3" from="n111" to="n123" name="Łobzowska" type="highway.residential" numLanes="1" speed="8.33"/>

  <edge id="krowoderska.1" from="n148" to="n120" name="Krowoderska" type="highway.residential" numLanes="1" speed="8.33" shape="19.93680,50.06630 19.93480,50.06970 19.93447,50.07030"/>
  <edge id="-krowoderska.1" from="n120" to="n148" name="Krowoderska" type="highway.residential" numLanes="1" speed="8.33" shape="19.93447,50.07030 19.93480,50.06970 19.93680,50.06630"/>
  <edge id="krowoderska.2" from="n120" to="n103" name="Krowoderska" type="highway.residential" numLanes="1" speed="8.33"/>
  <edge id="-krowoderska.2" from="n103" to="n120" name="Krowoderska" type="highway.residential" numLanes="1" speed="8.33"/>

  <edge id="szlak.1" from="n123" to="n120" name="Szlak" type="highway.residential" numLanes="1" speed="8.33"/>
  <edge id="-szlak.1" from="n120" to="n123" name="Szlak" type="highway.residential" numLanes="1" speed="8.33"/>
  <edge id="szlak.2" from="n120" to="n119" name="Szlak" type="highway.residential" numLanes="1" speed="8.33"/>
  <edge id="-szlak.2" from="n119" to="n120" name="Szlak" type="highway.residential" numLanes="1" speed="8.33"/>
  <edge id="szlak.3" from="n119" to="n118" name="Szlak" type="highway.residential" numLanes="1" speed="8.33" shape="19.93713,50.07059 19.94150,50.07060 19.94250,50.07060"/>
  <edge id="-szlak.3" from="n118" to="n119" name="Szlak" type="highway.residential" numLanes="1" speed="8.33" shape="19.94250,50.07060 19.94150,50.07060 19.93713,50.07059"/>
  <edge id="szlak.4" from="n118" to="n117" name="Szlak" type="highway.residential" numLanes="1" speed="8.33"/>
  <edge id="-szlak.4" from="n117" to="n118" name="Szlak" type="highway.residential" numLanes="1" speed="8.33"/>

  <edge id="warszawska.1" from="n149" to="n133" name="Warszawska" type="highway.residential" numLanes="1" speed="8.33"/>
  <edge id="-warszawska.1" from="n133" to="n149" name="Warszawska" type="highway.residential" numLanes="1" speed="8.33"/>
  <edge id="warszawska.2" from="n133" to="n118" name="Warszawska" type="highway.residential" numLanes="1" speed="8.33"/>
  <edge id="-warszawska.2" from="n118" to="n133" name="Warszawska" type="highway.residential" numLanes="1" speed="8.33"/>
  <edge id="warszawska.3" from="n118" to="n95" name="Warszawska" type="highway.residential" numLanes="1" speed="8.33"/>
  <edge id="-warszawska.3" from="n95" to="n118" name="Warszawska" type="highway.residential" numLanes="1" speed="8.33"/>

  <edge id="swietego_filipa.1" from="n131" to="n133" name="Świętego Filipa" type="highway.residential" numLanes="1" speed="8.33"/>
  <edge id="swietego_filipa.2" from="n133" to="n135" name="Świętego Filipa" type="highway.residential" numLanes="1" speed="8.33"/>

  <edge id="batorego.1" from="n141" to="n130" name="Batorego" type="highway.residential" numLanes="1" speed="8.33"/>
  <edge id="-batorego.1" from="n130" to="n141" name="Batorego" type="highway.residential" numLanes="1" speed="8.33"/>

  <edge id="krupnicza.1" from="n166" to="n170" name="Krupnicza" type="highway.residential" numLanes="1" speed="8.33"/>
  <edge id="krupnicza.2" from="n170" to="n168" name="Krupnicza" type="highway.residential" numLanes="1" speed="8.33"/>

  <edge id="dolnych_mlynow.1" from="n170" to="n159" name="Dolnych Młynów" type="highway.residential" numLanes="1" speed="8.33"/>
  <edge id="-dolnych_mlynow.1" from="n159" to="n170" name="Dolnych Młynów" type="highway.residential" numLanes="1" speed="8.33"/>
  <edge id="dolnych_mlynow.2" from="n159" to="n150" name="Dolnych Młynów" type="highway.residential" numLanes="1" speed="8.33"/>
  <edge id="-dolnych_mlynow.2" from="n150" to="n159" name="Dolnych Młynów" type="highway.residential" numLanes="1" speed="8.33"/>

  <edge id="rajska.1" from="n159" to="n154" name="Rajska" type="highway.residential" numLanes="1" speed="8.33"/>
  <edge id="-rajska.1" from="n154" to="n159" name="Rajska" type="highway.residential" numLanes="1" speed="8.33"/>

  <edge id="retoryka.1" from="n170" to="n189" name="Retoryka" type="highway.residential" numLanes="1" speed="8.33"/>
  <edge id="-retoryka.1" from="n189" to="n170" name="Retoryka" type="highway.residential" numLanes="1" speed="8.33"/>
  <edge id="retoryka.2" from="n189" to="n197" name="Retoryka" type="highway.residential" numLanes="1" speed="8.33"/>
  <edge id="-retoryka.2" from="n197" to="n189" name="Retoryka" type="highway.residential" numLanes="1" speed="8.33"/>
  <edge id="retoryka.3" from="n197" to="n213" name="Retoryka" type="highway.residential" numLanes="1" speed="8.33"/>
  <edge id="-retoryka.3" from="n213" to="n197" name="Retoryka" type="highway.residential" numLanes="1" speed="8.33"/>

  <edge id="powisle.1" from="n213" to="n224" name="Powiśle" type="highway.residential" numLanes="1" speed="8.33"/>
  <edge id="-powisle.1" from="n224" to="n213" name="Powiśle" type="highway.residential" numLanes="1" speed="8.33"/>

  <edge id="kasztelanska.1" from="n202" to="n218" name="Kasztelańska" type="highway.residential" numLanes="1" speed="8.33"/>
  <edge id="-kasztelanska.1" from="n218" to="n202" name="Kasztelańska" type="highway.residential" numLanes="1" speed="8.33"/>
  <edge id="kasztelanska.2" from="n218" to="n228" name="Kasztelańska" type="highway.residential" numLanes="1" speed="8.33"/>
  <edge id="-kasztelanska.2" from="n228" to="n218" name="Kasztelańska" type="highway.residential" numLanes="1" speed="8.33"/>

  <edge id="syrokomli.1" from="n195" to="n212" name="Syrokomli" type="highway.residential" numLanes="1" speed="8.33"/>
  <edge id="-syrokomli.1" from="n212" to="n195" name="Syrokomli" type="highway.residential" numLanes="1" speed="8.33"/>
  <edge id="syrokomli.2" from="n212" to="n222" name="Syrokomli" type="highway.residential" numLanes="1" speed="8.33"/>
  <edge id="-syrokomli.2" from="n222" to="n212" name="Syrokomli" type="highway.residential" numLanes="1" speed="8.33"/>

  <edge id="emaus.1" from="n208" to="n220" name="Emaus" type="highway.residential" numLanes="1" speed="8.33"/>
  <edge id="-emaus.1" from="n220" to="n208" name="Emaus" type="highway.residential" numLanes="1" speed="8.33"/>
  <edge id="emaus.2" from="n220" to="n231" name="Emaus" type="highway.residential" numLanes="1" speed="8.33"/>
  <edge id="-emaus.2" from="n231" to="n220" name="Emaus" type="highway.residential" numLanes="1" speed="8.33"/>

  <edge id="senatorska.1" from="n220" to="n218" name="Senatorska" type="highway.residential" numLanes="1" speed="8.33"/>
  <edge id="-senatorska.1" from="n218" to="n220" name="Senatorska" type="highway.residential" numLanes="1" speed="8.33"/>
  <edge id="senatorska.2" from="n218" to="n212" name="Senatorska" type="highway.residential" numLanes="1" speed="8.33"/>
  <edge id="-senatorska.2" from="n212" to="n218" name="Senatorska" type="highway.residential" numLanes="1" speed="8.33"/>

  <edge id="malczewskiego.1" from="n248" to="n230" name="Malczewskiego" type="highway.residential" numLanes="1" speed="8.33"/>
  <edge id="-malczewskiego.1" from="n230" to="n248" name="Malczewskiego" type="highway.residential" numLanes="1" speed="8.33"/>
  <edge id="malczewskiego.2" from="n230" to="n221" name="Malczewskiego" type="highway.residential" numLanes="1" speed="8.33"/>
  <edge id="-malczewskiego.2" from="n221" to="n230" name="Malczewskiego" type="highway.residential" numLanes="1" speed="8.33"/>

  <edge id="aleja_waszyngtona.1" from="n231" to="n230" name="Aleja Waszyngtona" type="highway.residential" numLanes="1" speed="8.33" shape="19.91150,50.05450 19.90750,50.05350 19.90300,50.05450"/>
  <edge id="-aleja_waszyngtona.1" from="n230" to="n231" name="Aleja Waszyngtona" type="highway.residential" numLanes="1" speed="8.33" shape="19.90300,50.05450 19.90750,50.05350 19.91150,50.05450"/>
  <edge id="aleja_waszyngtona.2" from="n230" to="n188" name="Aleja Waszyngtona" type="highway.residential" numLanes="1" speed="8.33" shape="19.90300,50.05450 19.89850,50.05480 19.89800,50.06040"/>
  <edge id="-aleja_waszyngtona.2" from="n188" to="n230" name="Aleja Waszyngtona" type="highway.residential" numLanes="1" speed="8.33" shape="19.89800,50.06040 19.89850,50.05480 19.90300,50.05450"/>

  <edge id="reymana.1" from="n155" to="n177" name="Reymana" type="highway.residential" numLanes="1" speed="8.33"/>
  <edge id="-reymana.1" from="n177" to="n155" name="Reymana" type="highway.residential" numLanes="1" speed="8.33"/>

  <edge id="ingardena.1" from="n165" to="n183" name="Ingardena" type="highway.residential" numLanes="1" speed="8.33"/>
  <edge id="-ingardena.1" from="n183" to="n165" name="Ingardena" type="highway.residential" numLanes="1" speed="8.33"/>

  <edge id="miechowska.1" from="n136" to="n158" name="Miechowska" type="highway.residential" numLanes="1" speed="8.33"/>
  <edge id="-miechowska.1" from="n158" to="n136" name="Miechowska" type="highway.residential" numLanes="1" speed="8.33"/>

  <edge id="tokarskiego.1" from="n155" to="n128" name="Tokarskiego" type="highway.residential" numLanes="1" speed="8.33"/>
  <edge id="-tokarskiego.1" from="n128" to="n155" name="Tokarskiego" type="highway.residential" numLanes="1" speed="8.33"/>

  <edge id="lea.1" from="n134" to="n127" name="Lea" type="highway.residential" numLanes="1" speed="8.33"/>
  <edge id="-lea.1" from="n127" to="n134" name="Lea" type="highway.residential" numLanes="1" speed="8.33"/>
  <edge id="lea.2" from="n127" to="n121" name="Lea" type="highway.residential" numLanes="1" speed="8.33"/>
  <edge id="-lea.2" from="n121" to="n127" name="Lea" type="highway.residential" numLanes="1" speed="8.33"/>
  <edge id="lea.3" from="n121" to="n109" name="Lea" type="highway.residential" numLanes="1" speed="8.33"/>
  <edge id="-lea.3" from="n109" to="n121" name="Lea" type="highway.residential" numLanes="1" speed="8.33"/>
  <edge id="lea.4" from="n109" to="n101" name="Lea" type="highway.residential" numLanes="1" speed="8.33"/>
  <edge id="-lea.4" from="n101" to="n109" name="Lea" type="highway.residential" numLanes="1" speed="8.33"/>
  <edge id="lea.5" from="n101" to="n98" name="Lea" type="highway.residential" numLanes="1" speed="8.33"/>
  <edge id="-lea.5" from="n98" to="n101" name="Lea" type="highway.residential" numLanes="1" speed="8.33"/>
  <edge id="lea.6" from="n98" to="n97" name="Lea" type="highway.residential" numLanes="1" speed="8.33"/>
  <edge id="-lea.6" from="n97" to="n98" name="Lea" type="highway.residential" numLanes="1" speed="8.33"/>

  <edge id="urzednicza.1" from="n145" to="n127" name="Urzędnicza" type="highway.residential" numLanes="1" speed="8.33"/>
  <edge id="-urzednicza.1" from="n127" to="n145" name="Urzędnicza" type="highway.residential" numLanes="1" speed="8.33"/>
  <edge id="urzednicza.2" from="n127" to="n114" name="Urzędnicza" type="highway.residential" numLanes="1" speed="8.33"/>
  <edge id="-urzednicza.2" from="n114" to="n127" name="Urzędnicza" type="highway.residential" numLanes="1" speed="8.33"/>
  <edge id="urzednicza.3" from="n114" to="n99" name="Urzędnicza" type="highway.residential" numLanes="1" speed="8.33"/>
  <edge id="-urzednicza.3" from="n99" to="n114" name="Urzędnicza" type="highway.residential" numLanes="1" speed="8.33"/>
  <edge id="urzednicza.4" from="n99" to="n86" name="Urzędnicza" type="highway.residential" numLanes="1" speed="8.33"/>
  <edge id="-urzednicza.4" from="n86" to="n99" name="Urzędnicza" type="highway.residential" numLanes="1" speed="8.33"/>

  <edge id="kazimierza_wielkiego.1" from="n116" to="n99" name="Kazimierza Wielkiego" type="highway.residential" numLanes="1" speed="8.33"/>
  <edge id="-kazimierza_wielkiego.1" from="n99" to="n116" name="Kazimierza Wielkiego" type="highway.residential" numLanes="1" speed="8.33"/>
  <edge id="kazimierza_wielkiego.2" from="n99" to="n89" name="Kazimierza Wielkiego" type="highway.residential" numLanes="1" speed="8.33"/>
  <edge id="-kazimierza_wielkiego.2" from="n89" to="n99" name="Kazimierza Wielkiego" type="highway.residential" numLanes="1" speed="8.33"/>
  <edge id="kazimierza_wielkiego.3" from="n89" to="n82" name="Kazimierza Wielkiego" type="highway.residential" numLanes="1" speed="8.33"/>
  <edge id="-kazimierza_wielkiego.3" from="n82" to="n89" name="Kazimierza Wielkiego" type="highway.residential" numLanes="1" speed="8.33"/>
  <edge id="kazimierza_wielkiego.4" from="n82" to="n80" name="Kazimierza Wielkiego" type="highway.residential" numLanes="1" speed="8.33"/>
  <edge id="-kazimierza_wielkiego.4" from="n80" to="n82" name="Kazimierza Wielkiego" type="highway.residential" numLanes="1" speed="8.33"/>

  <edge id="chocimska.1" from="n128" to="n109" name="Chocimska" type="highway.residential" numLanes="1" speed="8.33"/>
  <edge id="-chocimska.1" from="n109" to="n128" name="Chocimska" type="highway.residential" numLanes="1" speed="8.33"/>
  <edge id="chocimska.2" from="n109" to="n94" name="Chocimska" type="highway.residential" numLanes="1" speed="8.33"/>
  <edge id="-chocimska.2" from="n94" to="n109" name="Chocimska" type="highway.residential" numLanes="1" speed="8.33"/>
  <edge id="chocimska.3" from="n94" to="n82" name="Chocimska" type="highway.residential" numLanes="1" speed="8.33"/>
  <edge id="-chocimska.3" from="n82" to="n94" name="Chocimska" type="highway.residential" numLanes="1" speed="8.33"/>

  <edge id="sienkiewicza.1" from="n116" to="n91" name="Sienkiewicza" type="highway.residential" numLanes="1" speed="8.33"/>
  <edge id="-sienkiewicza.1" from="n91" to="n116" name="Sienkiewicza" type="highway.residential" numLanes="1" speed="8.33"/>
  <edge id="sienkiewicza.2" from="n91" to="n77" name="Sienkiewicza" type="highway.residential" numLanes="1" speed="8.33"/>
  <edge id="-sienkiewicza.2" from="n77" to="n91" name="Sienkiewicza" type="highway.residential" numLanes="1" speed="8.33"/>

  <edge id="raclawicka.1" from="n86" to="n67" name="Racławicka" type="highway.residential" numLanes="1" speed="8.33"/>
  <edge id="-raclawicka.1" from="n67" to="n86" name="Racławicka" type="highway.residential" numLanes="1" speed="8.33"/>

  <edge id="rydla.1" from="n81" to="n59" name="Rydla" type="highway.residential" numLanes="1" speed="8.33"/>
  <edge id="-rydla.1" from="n59" to="n81" name="Rydla" type="highway.residential" numLanes="1" speed="8.33"/>
  <edge id="rydla.2" from="n59" to="n38" name="Rydla" type="highway.residential" numLanes="1" speed="8.33"/>
  <edge id="-rydla.2" from="n38" to="n59" name="Rydla" type="highway.residential" numLanes="1" speed="8.33"/>

  <edge id="jadwigi_z_lobzowa.1" from="n56" to="n59" name="Jadwigi z Łobzowa" type="highway.residential" numLanes="1" speed="8.33"/>
  <edge id="-jadwigi_z_lobzowa.1" from="n59" to="n56" name="Jadwigi z Łobzowa" type="highway.residential" numLanes="1" speed="8.33"/>
  <edge id="jadwigi_z_lobzowa.2" from="n59" to="n65" name="Jadwigi z Łobzowa" type="highway.residential" numLanes="1" speed="8.33"/>
  <edge id="-jadwigi_z_lobzowa.2" from="n65" to="n59" name="Jadwigi z Łobzowa" type="highway.residential" numLanes="1" speed="8.33"/>
  <edge id="jadwigi_z_lobzowa.3" from="n65" to="n79" name="Jadwigi z Łobzowa" type="highway.residential" numLanes="1" speed="8.33"/>
  <edge id="-jadwigi_z_lobzowa.3" from="n79" to="n65" name="Jadwigi z Łobzowa" type="highway.residential" numLanes="1" speed="8.33"/>

  <edge id="buszka.1" from="n143" to="n140" name="Buszka" type="highway.residential" numLanes="1" speed="8.33"/>
  <edge id="-buszka.1" from="n140" to="n143" name="Buszka" type="highway.residential" numLanes="1" speed="8.33"/>
  <edge id="buszka.2" from="n140" to="n110" name="Buszka" type="highway.residential" numLanes="1" speed="8.33"/>
  <edge id="-buszka.2" from="n110" to="n140" name="Buszka" type="highway.residential" numLanes="1" speed="8.33"/>

  <edge id="mydlnicka.1" from="n140" to="n188" name="Mydlnicka" type="highway.residential" numLanes="1" speed="8.33" shape="19.89800,50.06700 19.89750,50.06350 19.89800,50.06040"/>
  <edge id="-mydlnicka.1" from="n188" to="n140" name="Mydlnicka" type="highway.residential" numLanes="1" speed="8.33" shape="19.89800,50.06040 19.89750,50.06350 19.89800,50.06700"/>

  <edge id="stachiewicza.1" from="n43" to="n28" name="Stachiewicza" type="highway.residential" numLanes="1" speed="8.33"/>
  <edge id="-stachiewicza.1" from="n28" to="n43" name="Stachiewicza" type="highway.residential" numLanes="1" speed="8.33"/>
  <edge id="stachiewicza.2" from="n28" to="n12" name="Stachiewicza" type="highway.residential" numLanes="1" speed="8.33"/>
  <edge id="-stachiewicza.2" from="n12" to="n28" name="Stachiewicza" type="highway.residential" numLanes="1" speed="8.33"/>

  <edge id="makowskiego.1" from="n24" to="n28" name="Makowskiego" type="highway.residential" numLanes="1" speed="8.33"/>
  <edge id="-makowskiego.1" from="n28" to="n24" name="Makowskiego" type="highway.residential" numLanes="1" speed="8.33"/>
  <edge id="makowskiego.2" from="n28" to="n25" name="Makowskiego" type="highway.residential" numLanes="1" speed="8.33"/>
  <edge id="-makowskiego.2" from="n25" to="n28" name="Makowskiego" type="highway.residential" numLanes="1" speed="8.33"/>

  <edge id="krowoderskich_zuchow.1" from="n25" to="n21" name="Krowoderskich Zuchów" type="highway.residential" numLanes="1" speed="8.33"/>
  <edge id="-krowoderskich_zuchow.1" from="n21" to="n25" name="Krowoderskich Zuchów" type="highway.residential" numLanes="1" speed="8.33"/>
  <edge id="krowoderskich_zuchow.2" from="n21" to="n23" name="Krowoderskich Zuchów" type="highway.residential" numLanes="1" speed="8.33"/>
  <edge id="-krowoderskich_zuchow.2" from="n23" to="n21" name="Krowoderskich Zuchów" type="highway.residential" numLanes="1" speed="8.33"/>

  <edge id="batalionu_skala_ak.1" from="n37" to="n21" name="Batalionu Skała AK" type="highway.residential" numLanes="1" speed="8.33"/>
  <edge id="-batalionu_skala_ak.1" from="n21" to="n37" name="Batalionu Skała AK" type="highway.residential" numLanes="1" speed="8.33"/>
  <edge id="batalionu_skala_ak.2" from="n21" to="n10" name="Batalionu Skała AK" type="highway.residential" numLanes="1" speed="8.33"/>
  <edge id="-batalionu_skala_ak.2" from="n10" to="n21" name="Batalionu Skała AK" type="highway.residential" numLanes="1" speed="8.33"/>

  <edge id="skladowa.1" from="n57" to="n52" name="Składowa" type="highway.residential" numLanes="1" speed="8.33"/>
  <edge id="-skladowa.1" from="n52" to="n57" name="Składowa" type="highway.residential" numLanes="1" speed="8.33"/>
  <edge id="skladowa.2" from="n52" to="n53" name="Składowa" type="highway.residential" numLanes="1" speed="8.33"/>
  <edge id="-skladowa.2" from="n53" to="n52" name="Składowa" type="highway.residential" numLanes="1" speed="8.33"/>
  <edge id="skladowa.3" from="n53" to="n54" name="Składowa" type="highway.residential" numLanes="1" speed="8.33"/>
  <edge id="-skladowa.3" from="n54" to="n53" name="Składowa" type="highway.residential" numLanes="1" speed="8.33"/>

  <edge id="fieldorfa_nila.1" from="n52" to="n37" name="Fieldorfa-Nila" type="highway.residential" numLanes="1" speed="8.33"/>
  <edge id="-fieldorfa_nila.1" from="n37" to="n52" name="Fieldorfa-Nila" type="highway.residential" numLanes="1" speed="8.33"/>

  <edge id="obozna.1" from="n77" to="n64" name="Oboźna" type="highway.residential" numLanes="1" speed="8.33" shape="19.92822,50.07722 19.93000,50.07900 19.93299,50.07908"/>
  <edge id="-obozna.1" from="n64" to="n77" name="Oboźna" type="highway.residential" numLanes="1" speed="8.33" shape="19.93299,50.07908 19.93000,50.07900 19.92822,50.07722"/>
  <edge id="obozna.2" from="n64" to="n63" name="Oboźna" type="highway.residential" numLanes="1" speed="8.33"/>
  <edge id="-obozna.2" from="n63" to="n64" name="Oboźna" type="highway.residential" numLanes="1" speed="8.33"/>

  <edge id="chelmonskiego.1" from="n15" to="n6" name="Chełmońskiego" type="highway.residential" numLanes="1" speed="8.33" shape="19.90900,50.08980 19.91050,50.09250 19.92088,50.09260"/>
  <edge id="-chelmonskiego.1" from="n6" to="n15" name="Chełmońskiego" type="highway.residential" numLanes="1" speed="8.33" shape="19.92088,50.09260 19.91050,50.09250 19.90900,50.08980"/>

  <edge id="pachonskiego.1" from="n6" to="n5" name="Pachońskiego" type="highway.residential" numLanes="1" speed="8.33"/>
  <edge id="-pachonskiego.1" from="n5" to="n6" name="Pachońskiego" type="highway.residential" numLanes="1" speed="8.33"/>
  <edge id="pachonskiego.2" from="n5" to="n7" name="Pachońskiego" type="highway.residential" numLanes="1" speed="8.33"/>
  <edge id="-pachonskiego.2" from="n7" to="n5" name="Pachońskiego" type="highway.residential" numLanes="1" speed="8.33"/>

  <edge id="wyki.1" from="n10" to="n5" name="Wyki" type="highway.residential" numLanes="1" speed="8.33"/>
  <edge id="-wyki.1" from="n5" to="n10" name="Wyki" type="highway.residential" numLanes="1" speed="8.33"/>

  <edge id="mackiewicza.1" from="n7" to="n9" name="Mackiewicza" type="highway.residential" numLanes="1" speed="8.33"/>
  <edge id="-mackiewicza.1" from="n9" to="n7" name="Mackiewicza" type="highway.residential" numLanes="1" speed="8.33"/>
  <edge id="mackiewicza.2" from="n9" to="n22" name="Mackiewicza" type="highway.residential" numLanes="1" speed="8.33"/>
  <edge id="-mackiewicza.2" from="n22" to="n9" name="Mackiewicza" type="highway.residential" numLanes="1" speed="8.33"/>

  <edge id="siewna.1" from="n9" to="n13" name="Siewna" type="highway.residential" numLanes="1" speed="8.33" shape="19.94700,50.09150 19.95200,50.09050 19.95680,50.09000"/>
  <edge id="-siewna.1" from="n13" to="n9" name="Siewna" type="highway.residential" numLanes="1" speed="8.33" shape="19.95680,50.09000 19.95200,50.09050 19.94700,50.09150"/>

  <edge id="zmujdzka.1" from="n78" to="n49" name="Żmujdzka" type="highway.residential" numLanes="1" speed="8.33"/>
  <edge id="-zmujdzka.1" from="n49" to="n78" name="Żmujdzka" type="highway.residential" numLanes="1" speed="8.33"/>
  <edge id="zmujdzka.2" from="n49" to="n39" name="Żmujdzka" type="highway.residential" numLanes="1" speed="8.33"/>
  <edge id="-zmujdzka.2" from="n39" to="n49" name="Żmujdzka" type="highway.residential" numLanes="1" speed="8.33"/>
  <edge id="zmujdzka.3" from="n39" to="n22" name="Żmujdzka" type="highway.residential" numLanes="1" speed="8.33"/>
  <edge id="-zmujdzka.3" from="n22" to="n39" name="Żmujdzka" type="highway.residential" numLanes="1" speed="8.33"/>

  <edge id="zdrowa.1" from="n36" to="n39" name="Zdrowa" type="highway.residential" numLanes="1" speed="8.33"/>
  <edge id="-zdrowa.1" from="n39" to="n36" name="Zdrowa" type="highway.residential" numLanes="1" speed="8.33"/>
  <edge id="zdrowa.2" from="n39" to="n42" name="Zdrowa" type="highway.residential" numLanes="1" speed="8.33"/>
  <edge id="-zdrowa.2" from="n42" to="n39" name="Zdrowa" type="highway.residential" numLanes="1" speed="8.33"/>

  <edge id="wilenska.1" from="n47" to="n50" name="Wileńska" type="highway.residential" numLanes="1" speed="8.33"/>
  <edge id="-wilenska.1" from="n50" to="n47" name="Wileńska" type="highway.residential" numLanes="1" speed="8.33"/>
  <edge id="wilenska.2" from="n50" to="n44" name="Wileńska" type="highway.residential" numLanes="1" speed="8.33"/>
  <edge id="-wilenska.2" from="n44" to="n50" name="Wileńska" type="highway.residential" numLanes="1" speed="8.33"/>

  <edge id="duchacka.1" from="n50" to="n71" name="Duchacka" type="highway.residential" numLanes="1" speed="8.33"/>
  <edge id="-duchacka.1" from="n71" to="n50" name="Duchacka" type="highway.residential" numLanes="1" speed="8.33"/>

  <edge id="brogi.1" from="n71" to="n66" name="Brogi" type="highway.residential" numLanes="1" speed="8.33"/>
  <edge id="-brogi.1" from="n66" to="n71" name="Brogi" type="highway.residential" numLanes="1" speed="8.33"/>
  <edge id="brogi.2" from="n66" to="n72" name="Brogi" type="highway.residential" numLanes="1" speed="8.33"/>
  <edge id="-brogi.2" from="n72" to="n66" name="Brogi" type="highway.residential" numLanes="1" speed="8.33"/>

  <edge id="bosakow.1" from="n66" to="n44" name="Bosaków" type="highway.residential" numLanes="1" speed="8.33"/>
  <edge id="-bosakow.1" from="n44" to="n66" name="Bosaków" type="highway.residential" numLanes="1" speed="8.33"/>
  <edge id="bosakow.2" from="n44" to="n30" name="Bosaków" type="highway.residential" numLanes="1" speed="8.33"/>
  <edge id="-bosakow.2" from="n30" to="n44" name="Bosaków" type="highway.residential" numLanes="1" speed="8.33"/>

  <edge id="lepkowskiego.1" from="n17" to="n32" name="Łepkowskiego" type="highway.residential" numLanes="1" speed="8.33"/>
  <edge id="-lepkowskiego.1" from="n32" to="n17" name="Łepkowskiego" type="highway.residential" numLanes="1" speed="8.33"/>

  <edge id="majora.1" from="n17" to="n8" name="Majora" type="highway.residential" numLanes="1" speed="8.33" shape="19.96500,50.08980 19.96600,50.09250 19.97444,50.09199"/>
  <edge id="-majora.1" from="n8" to="n17" name="Majora" type="highway.residential" numLanes="1" speed="8.33" shape="19.97444,50.09199 19.96600,50.09250 19.96500,50.08980"/>

  <edge id="sloneckiego.1" from="n8" to="n14" name="Słoneckiego" type="highway.residential" numLanes="1" speed="8.33" shape="19.97444,50.09199 19.98300,50.09250 19.98300,50.09000"/>
  <edge id="-sloneckiego.1" from="n14" to="n8" name="Słoneckiego" type="highway.residential" numLanes="1" speed="8.33" shape="19.98300,50.09000 19.98300,50.09250 19.97444,50.09199"/>
  <edge id="sloneckiego.2" from="n14" to="n33" name="Słoneckiego" type="highway.residential" numLanes="1" speed="8.33"/>
  <edge id="-sloneckiego.2" from="n33" to="n14" name="Słoneckiego" type="highway.residential" numLanes="1" speed="8.33"/>

  <edge id="akacjowa.1" from="n46" to="n45" name="Akacjowa" type="highway.residential" numLanes="1" speed="8.33"/>
  <edge id="-akacjowa.1" from="n45" to="n46" name="Akacjowa" type="highway.residential" numLanes="1" speed="8.33"/>
  <edge id="akacjowa.2" from="n45" to="n48" name="Akacjowa" type="highway.residential" numLanes="1" speed="8.33"/>
  <edge id="-akacjowa.2" from="n48" to="n45" name="Akacjowa" type="highway.residential" numLanes="1" speed="8.33"/>

  <edge id="fiolkowa.1" from="n75" to="n45" name="Fiołkowa" type="highway.residential" numLanes="1" speed="8.33"/>
  <edge id="-fiolkowa.1" from="n45" to="n75" name="Fiołkowa" type="highway.residential" numLanes="1" speed="8.33"/>

  <edge id="ulanow.1" from="n73" to="n83" name="Ułanów" type="highway.residential" numLanes="1" speed="8.33"/>
  <edge id="-ulanow.1" from="n83" to="n73" name="Ułanów" type="highway.residential" numLanes="1" speed="8.33"/>
  <edge id="ulanow.2" from="n83" to="n106" name="Ułanów" type="highway.residential" numLanes="1" speed="8.33"/>
  <edge id="-ulanow.2" from="n106" to="n83" name="Ułanów" type="highway.residential" numLanes="1" speed="8.33"/>

  <edge id="chalupnika.1" from="n72" to="n93" name="Chałupnika" type="highway.residential" numLanes="1" speed="8.33"/>
  <edge id="-chalupnika.1" from="n93" to="n72" name="Chałupnika" type="highway.residential" numLanes="1" speed="8.33"/>
  <edge id="chalupnika.2" from="n93" to="n107" name="Chałupnika" type="highway.residential" numLanes="1" speed="8.33"/>
  <edge id="-chalupnika.2" from="n107" to="n93" name="Chałupnika" type="highway.residential" numLanes="1" speed="8.33"/>
  <edge id="chalupnika.3" from="n107" to="n126" name="Chałupnika" type="highway.residential" numLanes="1" speed="8.33"/>
  <edge id="-chalupnika.3" from="n126" to="n107" name="Chałupnika" type="highway.residential" numLanes="1" speed="8.33"/>

  <edge id="wieczysta.1" from="n93" to="n87" name="Wieczysta" type="highway.residential" numLanes="1" speed="8.33"/>
  <edge id="-wieczysta.1" from="n87" to="n93" name="Wieczysta" type="highway.residential" numLanes="1" speed="8.33"/>

  <edge id="kielecka.1" from="n90" to="n113" name="Kielecka" type="highway.residential" numLanes="1" speed="8.33"/>
  <edge id="-kielecka.1" from="n113" to="n90" name="Kielecka" type="highway.residential" numLanes="1" speed="8.33"/>
  <edge id="kielecka.2" from="n113" to="n137" name="Kielecka" type="highway.residential" numLanes="1" speed="8.33"/>
  <edge id="-kielecka.2" from="n137" to="n113" name="Kielecka" type="highway.residential" numLanes="1" speed="8.33"/>

  <edge id="grochowska.1" from="n124" to="n115" name="Grochowska" type="highway.residential" numLanes="1" speed="8.33"/>
  <edge id="-grochowska.1" from="n115" to="n124" name="Grochowska" type="highway.residential" numLanes="1" speed="8.33"/>
  <edge id="grochowska.2" from="n115" to="n113" name="Grochowska" type="highway.residential" numLanes="1" speed="8.33"/>
  <edge id="-grochowska.2" from="n113" to="n115" name="Grochowska" type="highway.residential" numLanes="1" speed="8.33"/>
  <edge id="grochowska.3" from="n113" to="n107" name="Grochowska" type="highway.residential" numLanes="1" speed="8.33"/>
  <edge id="-grochowska.3" from="n107" to="n113" name="Grochowska" type="highway.residential" numLanes="1" speed="8.33"/>

  <edge id="topolowa.1" from="n142" to="n146" name="Topolowa" type="highway.residential" numLanes="1" speed="8.33"/>
  <edge id="-topolowa.1" from="n146" to="n142" name="Topolowa" type="highway.residential" numLanes="1" speed="8.33"/>
  <edge id="topolowa.2" from="n146" to="n139" name="Topolowa" type="highway.residential" numLanes="1" speed="8.33"/>
  <edge id="-topolowa.2" from="n139" to="n146" name="Topolowa" type="highway.residential" numLanes="1" speed="8.33"/>

  <edge id="bosacka.1" from="n161" to="n142" name="Bosacka" type="highway.residential" numLanes="1" speed="8.33"/>
  <edge id="-bosacka.1" from="n142" to="n161" name="Bosacka" type="highway.residential" numLanes="1" speed="8.33"/>
  <edge id="bosacka.2" from="n142" to="n129" name="Bosacka" type="highway.residential" numLanes="1" speed="8.33"/>
  <edge id="-bosacka.2" from="n129" to="n142" name="Bosacka" type="highway.residential" numLanes="1" speed="8.33"/>

  <edge id="olszanska.1" from="n112" to="n124" name="Olszańska" type="highway.residential" numLanes="1" speed="8.33"/>
  <edge id="-olszanska.1" from="n124" to="n112" name="Olszańska" type="highway.residential" numLanes="1" speed="8.33"/>

  <edge id="radziwillowska.1" from="n161" to="n180" name="Radziwiłłowska" type="highway.residential" numLanes="1" speed="8.33"/>
  <edge id="-radziwillowska.1" from="n180" to="n161" name="Radziwiłłowska" type="highway.residential" numLanes="1" speed="8.33"/>

  <edge id="blich.1" from="n178" to="n201" name="Blich" type="highway.residential" numLanes="1" speed="8.33"/>
  <edge id="-blich.1" from="n201" to="n178" name="Blich" type="highway.residential" numLanes="1" speed="8.33"/>

  <edge id="sniadeckich.1" from="n157" to="n167" name="Śniadeckich" type="highway.residential" numLanes="1" speed="8.33"/>
  <edge id="-sniadeckich.1" from="n167" to="n157" name="Śniadeckich" type="highway.residential" numLanes="1" speed="8.33"/>
  <edge id="sniadeckich.2" from="n167" to="n204" name="Śniadeckich" type="highway.residential" numLanes="1" speed="8.33"/>
  <edge id="-sniadeckich.2" from="n204" to="n167" name="Śniadeckich" type="highway.residential" numLanes="1" speed="8.33"/>

  <edge id="wielopole.1" from="n194" to="n206" name="Wielopole" type="highway.residential" numLanes="1" speed="8.33"/>
  <edge id="-wielopole.1" from="n206" to="n194" name="Wielopole" type="highway.residential" numLanes="1" speed="8.33"/>

  <edge id="sadowa.1" from="n179" to="n175" name="Sądowa" type="highway.residential" numLanes="1" speed="8.33"/>
  <edge id="-sadowa.1" from="n175" to="n179" name="Sądowa" type="highway.residential" numLanes="1" speed="8.33"/>
  <edge id="sadowa.2" from="n175" to="n169" name="Sądowa" type="highway.residential" numLanes="1" speed="8.33"/>
  <edge id="-sadowa.2" from="n169" to="n175" name="Sądowa" type="highway.residential" numLanes="1" speed="8.33"/>

  <edge id="francesco_nullo.1" from="n147" to="n175" name="Francesco Nullo" type="highway.residential" numLanes="1" speed="8.33"/>
  <edge id="-francesco_nullo.1" from="n175" to="n147" name="Francesco Nullo" type="highway.residential" numLanes="1" speed="8.33"/>
  <edge id="francesco_nullo.2" from="n175" to="n199" name="Francesco Nullo" type="highway.residential" numLanes="1" speed="8.33"/>
  <edge id="-francesco_nullo.2" from="n199" to="n175" name="Francesco Nullo" type="highway.residential" numLanes="1" speed="8.33"/>

  <edge id="fabryczna.1" from="n169" to="n163" name="Fabryczna" type="highway.residential" numLanes="1" speed="8.33"/>
  <edge id="-fabryczna.1" from="n163" to="n169" name="Fabryczna" type="highway.residential" numLanes="1" speed="8.33"/>
  <edge id="fabryczna.2" from="n163" to="n126" name="Fabryczna" type="highway.residential" numLanes="1" speed="8.33"/>
  <edge id="-fabryczna.2" from="n126" to="n163" name="Fabryczna" type="highway.residential" numLanes="1" speed="8.33"/>

  <edge id="dabska.1" from="n184" to="n163" name="Dąbska" type="highway.residential" numLanes="1" speed="8.33"/>
  <edge id="-dabska.1" from="n163" to="n184" name="Dąbska" type="highway.residential" numLanes="1" speed="8.33"/>
  <edge id="dabska.2" from="n163" to="n138" name="Dąbska" type="highway.residential" numLanes="1" speed="8.33"/>
  <edge id="-dabska.2" from="n138" to="n163" name="Dąbska" type="highway.residential" numLanes="1" speed="8.33"/>

  <edge id="skrzatow.1" from="n227" to="n223" name="Skrzatów" type="highway.residential" numLanes="1" speed="8.33"/>
  <edge id="-skrzatow.1" from="n223" to="n227" name="Skrzatów" type="highway.residential" numLanes="1" speed="8.33"/>
  <edge id="skrzatow.2" from="n223" to="n217" name="Skrzatów" type="highway.residential" numLanes="1" speed="8.33"/>
  <edge id="-skrzatow.2" from="n217" to="n223" name="Skrzatów" type="highway.residential" numLanes="1" speed="8.33"/>
  <edge id="skrzatow.3" from="n217" to="n210" name="Skrzatów" type="highway.residential" numLanes="1" speed="8.33"/>
  <edge id="-skrzatow.3" from="n210" to="n217" name="Skrzatów" type="highway.residential" numLanes="1" speed="8.33"/>

  <edge id="widok.1" from="n217" to="n190" name="Widok" type="highway.residential" numLanes="1" speed="8.33"/>
  <edge id="-widok.1" from="n190" to="n217" name="Widok" type="highway.residential" numLanes="1" speed="8.33"/>

  <edge id="miedziana.1" from="n223" to="n199" name="Miedziana" type="highway.residential" numLanes="1" speed="8.33"/>
  <edge id="-miedziana.1" from="n199" to="n223" name="Miedziana" type="highway.residential" numLanes="1" speed="8.33"/>

  <edge id="niepolomska.1" from="n210" to="n196" name="Niepołomska" type="highway.residential" numLanes="1" speed="8.33"/>
  <edge id="-niepolomska.1" from="n196" to="n210" name="Niepołomska" type="highway.residential" numLanes="1" speed="8.33"/>
  <edge id="niepolomska.2" from="n196" to="n207" name="Niepołomska" type="highway.residential" numLanes="1" speed="8.33"/>
  <edge id="-niepolomska.2" from="n207" to="n196" name="Niepołomska" type="highway.residential" numLanes="1" speed="8.33"/>
  <edge id="niepolomska.3" from="n207" to="n215" name="Niepołomska" type="highway.residential" numLanes="1" speed="8.33"/>
  <edge id="-niepolomska.3" from="n215" to="n207" name="Niepołomska" type="highway.residential" numLanes="1" speed="8.33"/>

  <edge id="sierpowa.1" from="n196" to="n172" name="Sierpowa" type="highway.residential" numLanes="1" speed="8.33"/>
  <edge id="-sierpowa.1" from="n172" to="n196" name="Sierpowa" type="highway.residential" numLanes="1" speed="8.33"/>

  <edge id="na_zaleczu.1" from="n207" to="n164" name="Na Załęczu" type="highway.residential" numLanes="1" speed="8.33"/>
  <edge id="-na_zaleczu.1" from="n164" to="n207" name="Na Załęczu" type="highway.residential" numLanes="1" speed="8.33"/>

  <edge id="aleja_parkowa.1" from="n164" to="n105" name="Aleja Parkowa" type="highway.residential" numLanes="1" speed="8.33" shape="19.99400,50.06430 19.99650,50.06850 19.99700,50.07267"/>
  <edge id="-aleja_parkowa.1" from="n105" to="n164" name="Aleja Parkowa" type="highway.residential" numLanes="1" speed="8.33" shape="19.99700,50.07267 19.99650,50.06850 19.99400,50.06430"/>

  <edge id="daszynskiego.1" from="n201" to="n226" name="Daszyńskiego" type="highway.residential" numLanes="1" speed="8.33"/>
  <edge id="-daszynskiego.1" from="n226" to="n201" name="Daszyńskiego" type="highway.residential" numLanes="1" speed="8.33"/>
  <edge id="daszynskiego.2" from="n226" to="n244" name="Daszyńskiego" type="highway.residential" numLanes="1" speed="8.33"/>
  <edge id="-daszynskiego.2" from="n244" to="n226" name="Daszyńskiego" type="highway.residential" numLanes="1" speed="8.33"/>

  <edge id="masarska.1" from="n226" to="n225" name="Masarska" type="highway.residential" numLanes="1" speed="8.33"/>
  <edge id="-masarska.1" from="n225" to="n226" name="Masarska" type="highway.residential" numLanes="1" speed="8.33"/>
  <edge id="masarska.2" from="n225" to="n236" name="Masarska" type="highway.residential" numLanes="1" speed="8.33"/>
  <edge id="-masarska.2" from="n236" to="n225" name="Masarska" type="highway.residential" numLanes="1" speed="8.33"/>

  <edge id="rzeznicza.1" from="n204" to="n225" name="Rzeźnicza" type="highway.residential" numLanes="1" speed="8.33"/>
  <edge id="-rzeznicza.1" from="n225" to="n204" name="Rzeźnicza" type="highway.residential" numLanes="1" speed="8.33"/>

  <edge id="swietego_sebastiana.1" from="n219" to="n233" name="Świętego Sebastiana" type="highway.residential" numLanes="1" speed="8.33"/>
  <edge id="-swietego_sebastiana.1" from="n233" to="n219" name="Świętego Sebastiana" type="highway.residential" numLanes="1" speed="8.33"/>
  <edge id="swietego_sebastiana.2" from="n233" to="n240" name="Świętego Sebastiana" type="highway.residential" numLanes="1" speed="8.33"/>
  <edge id="-swietego_sebastiana.2" from="n240" to="n233" name="Świętego Sebastiana" type="highway.residential" numLanes="1" speed="8.33"/>

  <edge id="miodowa.1" from="n246" to="n240" name="Miodowa" type="highway.residential" numLanes="1" speed="8.33"/>
  <edge id="-miodowa.1" from="n240" to="n246" name="Miodowa" type="highway.residential" numLanes="1" speed="8.33"/>
  <edge id="miodowa.2" from="n240" to="n229" name="Miodowa" type="highway.residential" numLanes="1" speed="8.33"/>
  <edge id="-miodowa.2" from="n229" to="n240" name="Miodowa" type="highway.residential" numLanes="1" speed="8.33"/>
  <edge id="miodowa.3" from="n229" to="n226" name="Miodowa" type="highway.residential" numLanes="1" speed="8.33"/>
  <edge id="-miodowa.3" from="n226" to="n229" name="Miodowa" type="highway.residential" numLanes="1" speed="8.33"/>

  <edge id="jozefa.1" from="n259" to="n250" name="Józefa" type="highway.residential" numLanes="1" speed="8.33"/>
  <edge id="jozefa.2" from="n250" to="n235" name="Józefa" type="highway.residential" numLanes="1" speed="8.33"/>

  <edge id="bozego_ciala.1" from="n240" to="n250" name="Bożego Ciała" type="highway.residential" numLanes="1" speed="8.33"/>
  <edge id="-bozego_ciala.1" from="n250" to="n240" name="Bożego Ciała" type="highway.residential" numLanes="1" speed="8.33"/>
  <edge id="bozego_ciala.2" from="n250" to="n265" name="Bożego Ciała" type="highway.residential" numLanes="1" speed="8.33"/>
  <edge id="-bozego_ciala.2" from="n265" to="n250" name="Bożego Ciała" type="highway.residential" numLanes="1" speed="8.33"/>

  <edge id="dajwor.1" from="n250" to="n251" name="Dajwór" type="highway.residential" numLanes="1" speed="8.33"/>
  <edge id="-dajwor.1" from="n251" to="n250" name="Dajwór" type="highway.residential" numLanes="1" speed="8.33"/>

  <edge id="bernardynska.1" from="n232" to="n253" name="Bernardyńska" type="highway.residential" numLanes="1" speed="8.33" shape="19.93930,50.05430 19.93650,50.05250 19.93780,50.05030"/>
  <edge id="-bernardynska.1" from="n253" to="n232" name="Bernardyńska" type="highway.residential" numLanes="1" speed="8.33" shape="19.93780,50.05030 19.93650,50.05250 19.93930,50.05430"/>

  <edge id="skawinska.1" from="n253" to="n264" name="Skawińska" type="highway.residential" numLanes="1" speed="8.33"/>
  <edge id="-skawinska.1" from="n264" to="n253" name="Skawińska" type="highway.residential" numLanes="1" speed="8.33"/>
  <edge id="skawinska.2" from="n264" to="n271" name="Skawińska" type="highway.residential" numLanes="1" speed="8.33"/>
  <edge id="-skawinska.2" from="n271" to="n264" name="Skawińska" type="highway.residential" numLanes="1" speed="8.33"/>

  <edge id="skaleczna.1" from="n264" to="n259" name="Skałeczna" type="highway.residential" numLanes="1" speed="8.33"/>
  <edge id="-skaleczna.1" from="n259" to="n264" name="Skałeczna" type="highway.residential" numLanes="1" speed="8.33"/>

  <edge id="madalinskiego.1" from="n239" to="n254" name="Madalińskiego" type="highway.residential" numLanes="1" speed="8.33"/>
  <edge id="-madalinskiego.1" from="n254" to="n239" name="Madalińskiego" type="highway.residential" numLanes="1" speed="8.33"/>
  <edge id="madalinskiego.2" from="n254" to="n269" name="Madalińskiego" type="highway.residential" numLanes="1" speed="8.33"/>
  <edge id="-madalinskiego.2" from="n269" to="n254" name="Madalińskiego" type="highway.residential" numLanes="1" speed="8.33"/>

  <edge id="rozana.1" from="n249" to="n254" name="Różana" type="highway.residential" numLanes="1" speed="8.33"/>
  <edge id="-rozana.1" from="n254" to="n249" name="Różana" type="highway.residential" numLanes="1" speed="8.33"/>
  <edge id="rozana.2" from="n254" to="n260" name="Różana" type="highway.residential" numLanes="1" speed="8.33"/>
  <edge id="-rozana.2" from="n260" to="n254" name="Różana" type="highway.residential" numLanes="1" speed="8.33"/>
  <edge id="rozana.3" from="n260" to="n263" name="Różana" type="highway.residential" numLanes="1" speed="8.33"/>
  <edge id="-rozana.3" from="n263" to="n260" name="Różana" type="highway.residential" numLanes="1" speed="8.33"/>

  <edge id="szwedzka.1" from="n243" to="n260" name="Szwedzka" type="highway.residential" numLanes="1" speed="8.33"/>
  <edge id="-szwedzka.1" from="n260" to="n243" name="Szwedzka" type="highway.residential" numLanes="1" speed="8.33"/>
  <edge id="szwedzka.2" from="n260" to="n273" name="Szwedzka" type="highway.residential" numLanes="1" speed="8.33"/>
  <edge id="-szwedzka.2" from="n273" to="n260" name="Szwedzka" type="highway.residential" numLanes="1" speed="8.33"/>

  <edge id="praska.1" from="n255" to="n263" name="Praska" type="highway.residential" numLanes="1" speed="8.33"/>
  <edge id="-praska.1" from="n263" to="n255" name="Praska" type="highway.residential" numLanes="1" speed="8.33"/>
  <edge id="praska.2" from="n263" to="n283" name="Praska" type="highway.residential" numLanes="1" speed="8.33"/>
  <edge id="-praska.2" from="n283" to="n263" name="Praska" type="highway.residential" numLanes="1" speed="8.33"/>

  <edge id="barska.1" from="n279" to="n287" name="Barska" type="highway.residential" numLanes="1" speed="8.33"/>
  <edge id="-barska.1" from="n287" to="n279" name="Barska" type="highway.residential" numLanes="1" speed="8.33"/>
  <edge id="barska.2" from="n287" to="n286" name="Barska" type="highway.residential" numLanes="1" speed="8.33"/>
  <edge id="-barska.2" from="n286" to="n287" name="Barska" type="highway.residential" numLanes="1" speed="8.33"/>

  <edge id="komandosow.1" from="n287" to="n304" name="Komandosów" type="highway.residential" numLanes="1" speed="8.33"/>
  <edge id="-komandosow.1" from="n304" to="n287" name="Komandosów" type="highway.residential" numLanes="1" speed="8.33"/>
  <edge id="komandosow.2" from="n304" to="n328" name="Komandosów" type="highway.residential" numLanes="1" speed="8.33"/>
  <edge id="-komandosow.2" from="n328" to="n304" name="Komandosów" type="highway.residential" numLanes="1" speed="8.33"/>

  <edge id="ludwinowska.1" from="n299" to="n304" name="Ludwinowska" type="highway.residential" numLanes="1" speed="8.33"/>
  <edge id="-ludwinowska.1" from="n304" to="n299" name="Ludwinowska" type="highway.residential" numLanes="1" speed="8.33"/>
  <edge id="ludwinowska.2" from="n304" to="n306" name="Ludwinowska" type="highway.residential" numLanes="1" speed="8.33"/>
  <edge id="-ludwinowska.2" from="n306" to="n304" name="Ludwinowska" type="highway.residential" numLanes="1" speed="8.33"/>

  <edge id="szwai.1" from="n324" to="n299" name="Szwai" type="highway.residential" numLanes="1" speed="8.33" shape="19.93500,50.03680 19.93450,50.03950 19.93550,50.04250"/>
  <edge id="-szwai.1" from="n299" to="n324" name="Szwai" type="highway.residential" numLanes="1" speed="8.33" shape="19.93550,50.04250 19.93450,50.03950 19.93500,50.03680"/>

  <edge id="dlugosza.1" from="n299" to="n297" name="Długosza" type="highway.residential" numLanes="1" speed="8.33"/>
  <edge id="-dlugosza.1" from="n297" to="n299" name="Długosza" type="highway.residential" numLanes="1" speed="8.33"/>
  <edge id="dlugosza.2" from="n297" to="n290" name="Długosza" type="highway.residential" numLanes="1" speed="8.33"/>
  <edge id="-dlugosza.2" from="n290" to="n297" name="Długosza" type="highway.residential" numLanes="1" speed="8.33"/>

  <edge id="przedwiosnie.1" from="n297" to="n310" name="Przedwiośnie" type="highway.residential" numLanes="1" speed="8.33"/>
  <edge id="-przedwiosnie.1" from="n310" to="n297" name="Przedwiośnie" type="highway.residential" numLanes="1" speed="8.33"/>

  <edge id="nadwislanska.1" from="n290" to="n278" name="Nadwiślańska" type="highway.residential" numLanes="1" speed="8.33"/>
  <edge id="-nadwislanska.1" from="n278" to="n290" name="Nadwiślańska" type="highway.residential" numLanes="1" speed="8.33"/>
  <edge id="nadwislanska.2" from="n278" to="n266" name="Nadwiślańska" type="highway.residential" numLanes="1" speed="8.33"/>
  <edge id="-nadwislanska.2" from="n266" to="n278" name="Nadwiślańska" type="highway.residential" numLanes="1" speed="8.33"/>

  <edge id="brodzinskiego.1" from="n278" to="n291" name="Brodzińskiego" type="highway.residential" numLanes="1" speed="8.33"/>
  <edge id="-brodzinskiego.1" from="n291" to="n278" name="Brodzińskiego" type="highway.residential" numLanes="1" speed="8.33"/>

  <edge id="rekawka.1" from="n291" to="n300" name="Rękawka" type="highway.residential" numLanes="1" speed="8.33"/>
  <edge id="-rekawka.1" from="n300" to="n291" name="Rękawka" type="highway.residential" numLanes="1" speed="8.33"/>
  <edge id="rekawka.2" from="n300" to="n293" name="Rękawka" type="highway.residential" numLanes="1" speed="8.33" shape="19.95150,50.04220 19.95600,50.04200 19.95700,50.04370"/>
  <edge id="-rekawka.2" from="n293" to="n300" name="Rękawka" type="highway.residential" numLanes="1" speed="8.33" shape="19.95700,50.04370 19.95600,50.04200 19.95150,50.04220"/>

  <edge id="krzemionki.1" from="n310" to="n314" name="Krzemionki" type="highway.residential" numLanes="1" speed="8.33"/>
  <edge id="-krzemionki.1" from="n314" to="n310" name="Krzemionki" type="highway.residential" numLanes="1" speed="8.33"/>
  <edge id="krzemionki.2" from="n314" to="n300" name="Krzemionki" type="highway.residential" numLanes="1" speed="8.33"/>
  <edge id="-krzemionki.2" from="n300" to="n314" name="Krzemionki" type="highway.residential" numLanes="1" speed="8.33"/>

  <edge id="swoszowicka.1" from="n314" to="n329" name="Swoszowicka" type="highway.residential" numLanes="1" speed="8.33"/>
  <edge id="-swoszowicka.1" from="n329" to="n314" name="Swoszowicka" type="highway.residential" numLanes="1" speed="8.33"/>

  <edge id="lipowa.1" from="n276" to="n268" name="Lipowa" type="highway.residential" numLanes="1" speed="8.33"/>
  <edge id="-lipowa.1" from="n268" to="n276" name="Lipowa" type="highway.residential" numLanes="1" speed="8.33"/>
  <edge id="lipowa.2" from="n268" to="n261" name="Lipowa" type="highway.residential" numLanes="1" speed="8.33"/>
  <edge id="-lipowa.2" from="n261" to="n268" name="Lipowa" type="highway.residential" numLanes="1" speed="8.33"/>

  <edge id="romanowicza.1" from="n257" to="n268" name="Romanowicza" type="highway.residential" numLanes="1" speed="8.33"/>
  <edge id="-romanowicza.1" from="n268" to="n257" name="Romanowicza" type="highway.residential" numLanes="1" speed="8.33"/>
  <edge id="romanowicza.2" from="n268" to="n280" name="Romanowicza" type="highway.residential" numLanes="1" speed="8.33"/>
  <edge id="-romanowicza.2" from="n280" to="n268" name="Romanowicza" type="highway.residential" numLanes="1" speed="8.33"/>
  <edge id="romanowicza.3" from="n280" to="n294" name="Romanowicza" type="highway.residential" numLanes="1" speed="8.33"/>
  <edge id="-romanowicza.3" from="n294" to="n280" name="Romanowicza" type="highway.residential" numLanes="1" speed="8.33"/>

  <edge id="dekerta.1" from="n280" to="n272" name="Dekerta" type="highway.residential" numLanes="1" speed="8.33"/>
  <edge id="-dekerta.1" from="n272" to="n280" name="Dekerta" type="highway.residential" numLanes="1" speed="8.33"/>
  <edge id="dekerta.2" from="n272" to="n256" name="Dekerta" type="highway.residential" numLanes="1" speed="8.33"/>
  <edge id="-dekerta.2" from="n256" to="n272" name="Dekerta" type="highway.residential" numLanes="1" speed="8.33"/>

  <edge id="portowa.1" from="n245" to="n256" name="Portowa" type="highway.residential" numLanes="1" speed="8.33"/>
  <edge id="-portowa.1" from="n256" to="n245" name="Portowa" type="highway.residential" numLanes="1" speed="8.33"/>
  <edge id="portowa.2" from="n256" to="n252" name="Portowa" type="highway.residential" numLanes="1" speed="8.33"/>
  <edge id="-portowa.2" from="n252" to="n256" name="Portowa" type="highway.residential" numLanes="1" speed="8.33"/>
  <edge id="portowa.3" from="n252" to="n247" name="Portowa" type="highway.residential" numLanes="1" speed="8.33"/>
  <edge id="-portowa.3" from="n247" to="n252" name="Portowa" type="highway.residential" numLanes="1" speed="8.33"/>

  <edge id="krzywda.1" from="n252" to="n274" name="Krzywda" type="highway.residential" numLanes="1" speed="8.33"/>
  <edge id="-krzywda.1" from="n274" to="n252" name="Krzywda" type="highway.residential" numLanes="1" speed="8.33"/>
  <edge id="krzywda.2" from="n274" to="n295" name="Krzywda" type="highway.residential" numLanes="1" speed="8.33"/>
  <edge id="-krzywda.2" from="n295" to="n274" name="Krzywda" type="highway.residential" numLanes="1" speed="8.33"/>
  <edge id="krzywda.3" from="n295" to="n305" name="Krzywda" type="highway.residential" numLanes="1" speed="8.33"/>
  <edge id="-krzywda.3" from="n305" to="n295" name="Krzywda" type="highway.residential" numLanes="1" speed="8.33"/>
  <edge id="krzywda.4" from="n305" to="n318" name="Krzywda" type="highway.residential" numLanes="1" speed="8.33"/>
  <edge id="-krzywda.4" from="n318" to="n305" name="Krzywda" type="highway.residential" numLanes="1" speed="8.33"/>

  <edge id="koszykarska.1" from="n247" to="n258" name="Koszykarska" type="highway.residential" numLanes="1" speed="8.33" shape="19.98120,50.05100 19.98600,50.05200 19.99000,50.04980"/>
  <edge id="-koszykarska.1" from="n258" to="n247" name="Koszykarska" type="highway.residential" numLanes="1" speed="8.33" shape="19.99000,50.04980 19.98600,50.05200 19.98120,50.05100"/>
  <edge id="koszykarska.2" from="n258" to="n281" name="Koszykarska" type="highway.residential" numLanes="1" speed="8.33"/>
  <edge id="-koszykarska.2" from="n281" to="n258" name="Koszykarska" type="highway.residential" numLanes="1" speed="8.33"/>
  <edge id="koszykarska.3" from="n281" to="n307" name="Koszykarska" type="highway.residential" numLanes="1" speed="8.33"/>
  <edge id="-koszykarska.3" from="n307" to="n281" name="Koszykarska" type="highway.residential" numLanes="1" speed="8.33"/>

  <edge id="mysliwska.1" from="n284" to="n281" name="Myśliwska" type="highway.residential" numLanes="1" speed="8.33"/>
  <edge id="-mysliwska.1" from="n281" to="n284" name="Myśliwska" type="highway.residential" numLanes="1" speed="8.33"/>
  <edge id="mysliwska.2" from="n281" to="n277" name="Myśliwska" type="highway.residential" numLanes="1" speed="8.33"/>
  <edge id="-mysliwska.2" from="n277" to="n281" name="Myśliwska" type="highway.residential" numLanes="1" speed="8.33"/>
  <edge id="mysliwska.3" from="n277" to="n311" name="Myśliwska" type="highway.residential" numLanes="1" speed="8.33"/>
  <edge id="-mysliwska.3" from="n311" to="n277" name="Myśliwska" type="highway.residential" numLanes="1" speed="8.33"/>

  <edge id="lasowka.1" from="n277" to="n242" name="Lasówka" type="highway.residential" numLanes="1" speed="8.33" shape="19.99750,50.04600 19.99650,50.04950 19.99550,50.05200"/>
  <edge id="-lasowka.1" from="n242" to="n277" name="Lasówka" type="highway.residential" numLanes="1" speed="8.33" shape="19.99550,50.05200 19.99650,50.04950 19.99750,50.04600"/>

  <edge id="gromadzka.1" from="n309" to="n288" name="Gromadzka" type="highway.residential" numLanes="1" speed="8.33"/>
  <edge id="-gromadzka.1" from="n288" to="n309" name="Gromadzka" type="highway.residential" numLanes="1" speed="8.33"/>

  <edge id="golikowka.1" from="n307" to="n320" name="Golikówka" type="highway.residential" numLanes="1" speed="8.33"/>
  <edge id="-golikowka.1" from="n320" to="n307" name="Golikówka" type="highway.residential" numLanes="1" speed="8.33"/>
  <edge id="golikowka.2" from="n320" to="n331" name="Golikówka" type="highway.residential" numLanes="1" speed="8.33"/>
  <edge id="-golikowka.2" from="n331" to="n320" name="Golikówka" type="highway.residential" numLanes="1" speed="8.33"/>

  <edge id="prokocimska.1" from="n321" to="n325" name="Prokocimska" type="highway.residential" numLanes="1" speed="8.33"/>
  <edge id="-prokocimska.1" from="n325" to="n321" name="Prokocimska" type="highway.residential" numLanes="1" speed="8.33"/>
  <edge id="prokocimska.2" from="n325" to="n337" name="Prokocimska" type="highway.residential" numLanes="1" speed="8.33"/>
  <edge id="-prokocimska.2" from="n337" to="n325" name="Prokocimska" type="highway.residential" numLanes="1" speed="8.33"/>
  <edge id="prokocimska.3" from="n337" to="n331" name="Prokocimska" type="highway.residential" numLanes="1" speed="8.33" shape="19.97900,50.03400 19.98500,50.03180 19.99100,50.03600"/>
  <edge id="-prokocimska.3" from="n331" to="n337" name="Prokocimska" type="highway.residential" numLanes="1" speed="8.33" shape="19.99100,50.03600 19.98500,50.03180 19.97900,50.03400"/>

  <edge id="dworcowa.1" from="n309" to="n325" name="Dworcowa" type="highway.residential" numLanes="1" speed="8.33"/>
  <edge id="-dworcowa.1" from="n325" to="n309" name="Dworcowa" type="highway.residential" numLanes="1" speed="8.33"/>
  <edge id="dworcowa.2" from="n325" to="n338" name="Dworcowa" type="highway.residential" numLanes="1" speed="8.33"/>
  <edge id="-dworcowa.2" from="n338" to="n325" name="Dworcowa" type="highway.residential" numLanes="1" speed="8.33"/>

  <edge id="zolnierska.1" from="n322" to="n337" name="Żołnierska" type="highway.residential" numLanes="1" speed="8.33"/>
  <edge id="-zolnierska.1" from="n337" to="n322" name="Żołnierska" type="highway.residential" numLanes="1" speed="8.33"/>
  <edge id="zolnierska.2" from="n337" to="n352" name="Żołnierska" type="highway.residential" numLanes="1" speed="8.33"/>
  <edge id="-zolnierska.2" from="n352" to="n337" name="Żołnierska" type="highway.residential" numLanes="1" speed="8.33"/>

  <edge id="abrahama.1" from="n321" to="n333" name="Abrahama" type="highway.residential" numLanes="1" speed="8.33"/>
  <edge id="-abrahama.1" from="n333" to="n321" name="Abrahama" type="highway.residential" numLanes="1" speed="8.33"/>
  <edge id="abrahama.2" from="n333" to="n343" name="Abrahama" type="highway.residential" numLanes="1" speed="8.33"/>
  <edge id="-abrahama.2" from="n343" to="n333" name="Abrahama" type="highway.residential" numLanes="1" speed="8.33"/>
  <edge id="abrahama.3" from="n343" to="n350" name="Abrahama" type="highway.residential" numLanes="1" speed="8.33"/>
  <edge id="-abrahama.3" from="n350" to="n343" name="Abrahama" type="highway.residential" numLanes="1" speed="8.33"/>

  <edge id="za_torem.1" from="n317" to="n332" name="Za Torem" type="highway.residential" numLanes="1" speed="8.33"/>
  <edge id="-za_torem.1" from="n332" to="n317" name="Za Torem" type="highway.residential" numLanes="1" speed="8.33"/>
  <edge id="za_torem.2" from="n332" to="n333" name="Za Torem" type="highway.residential" numLanes="1" speed="8.33"/>
  <edge id="-za_torem.2" from="n333" to="n332" name="Za Torem" type="highway.residential" numLanes="1" speed="8.33"/>
  <edge id="za_torem.3" from="n333" to="n347" name="Za Torem" type="highway.residential" numLanes="1" speed="8.33"/>
  <edge id="-za_torem.3" from="n347" to="n333" name="Za Torem" type="highway.residential" numLanes="1" speed="8.33"/>

  <edge id="puszkarska.1" from="n351" to="n356" name="Puszkarska" type="highway.residential" numLanes="1" speed="8.33" shape="19.95200,50.03000 19.94650,50.02880 19.94050,50.02900"/>
  <edge id="-puszkarska.1" from="n356" to="n351" name="Puszkarska" type="highway.residential" numLanes="1" speed="8.33" shape="19.94050,50.02900 19.94650,50.02880 19.95200,50.03000"/>
  <edge id="puszkarska.2" from="n356" to="n348" name="Puszkarska" type="highway.residential" numLanes="1" speed="8.33"/>
  <edge id="-puszkarska.2" from="n348" to="n356" name="Puszkarska" type="highway.residential" numLanes="1" speed="8.33"/>

  <edge id="tischnera.1" from="n340" to="n345" name="Tischnera" type="highway.residential" numLanes="1" speed="8.33"/>
  <edge id="-tischnera.1" from="n345" to="n340" name="Tischnera" type="highway.residential" numLanes="1" speed="8.33"/>
  <edge id="tischnera.2" from="n345" to="n336" name="Tischnera" type="highway.residential" numLanes="1" speed="8.33"/>
  <edge id="-tischnera.2" from="n336" to="n345" name="Tischnera" type="highway.residential" numLanes="1" speed="8.33"/>

  <edge id="fredry.1" from="n345" to="n356" name="Fredry" type="highway.residential" numLanes="1" speed="8.33"/>
  <edge id="-fredry.1" from="n356" to="n345" name="Fredry" type="highway.residential" numLanes="1" speed="8.33"/>

  <edge id="borsucza.1" from="n328" to="n342" name="Borsucza" type="highway.residential" numLanes="1" speed="8.33"/>
  <edge id="-borsucza.1" from="n342" to="n328" name="Borsucza" type="highway.residential" numLanes="1" speed="8.33"/>
  <edge id="borsucza.2" from="n342" to="n354" name="Borsucza" type="highway.residential" numLanes="1" speed="8.33"/>
  <edge id="-borsucza.2" from="n354" to="n342" name="Borsucza" type="highway.residential" numLanes="1" speed="8.33"/>

  <edge id="ruczaj.1" from="n349" to="n354" name="Ruczaj" type="highway.residential" numLanes="1" speed="8.33"/>
  <edge id="-ruczaj.1" from="n354" to="n349" name="Ruczaj" type="highway.residential" numLanes="1" speed="8.33"/>
  <edge id="ruczaj.2" from="n354" to="n355" name="Ruczaj" type="highway.residential" numLanes="1" speed="8.33"/>
  <edge id="-ruczaj.2" from="n355" to="n354" name="Ruczaj" type="highway.residential" numLanes="1" speed="8.33"/>

  <edge id="milkowskiego.1" from="n346" to="n349" name="Miłkowskiego" type="highway.residential" numLanes="1" speed="8.33"/>
  <edge id="-milkowskiego.1" from="n349" to="n346" name="Miłkowskiego" type="highway.residential" numLanes="1" speed="8.33"/>

  <edge id="pychowicka.1" from="n308" to="n327" name="Pychowicka" type="highway.residential" numLanes="1" speed="8.33"/>
  <edge id="-pychowicka.1" from="n327" to="n308" name="Pychowicka" type="highway.residential" numLanes="1" speed="8.33"/>
  <edge id="pychowicka.2" from="n327" to="n346" name="Pychowicka" type="highway.residential" numLanes="1" speed="8.33"/>
  <edge id="-pychowicka.2" from="n346" to="n327" name="Pychowicka" type="highway.residential" numLanes="1" speed="8.33"/>

  <edge id="wylom.1" from="n285" to="n319" name="Wyłom" type="highway.residential" numLanes="1" speed="8.33"/>
  <edge id="-wylom.1" from="n319" to="n285" name="Wyłom" type="highway.residential" numLanes="1" speed="8.33"/>

  <edge id="gronostajowa.1" from="n330" to="n327" name="Gronostajowa" type="highway.residential" numLanes="1" speed="8.33"/>
  <edge id="-gronostajowa.1" from="n327" to="n330" name="Gronostajowa" type="highway.residential" numLanes="1" speed="8.33"/>
  <edge id="gronostajowa.2" from="n327" to="n334" name="Gronostajowa" type="highway.residential" numLanes="1" speed="8.33"/>
  <edge id="-gronostajowa.2" from="n334" to="n327" name="Gronostajowa" type="highway.residential" numLanes="1" speed="8.33"/>

  <edge id="sodowa.1" from="n292" to="n316" name="Sodowa" type="highway.residential" numLanes="1" speed="8.33"/>
  <edge id="-sodowa.1" from="n316" to="n292" name="Sodowa" type="highway.residential" numLanes="1" speed="8.33"/>
  <edge id="sodowa.2" from="n316" to="n330" name="Sodowa" type="highway.residential" numLanes="1" speed="8.33"/>
  <edge id="-sodowa.2" from="n330" to="n316" name="Sodowa" type="highway.residential" numLanes="1" speed="8.33"/>

  <edge id="zakrzowiecka.1" from="n316" to="n339" name="Zakrzowiecka" type="highway.residential" numLanes="1" speed="8.33"/>
  <edge id="-zakrzowiecka.1" from="n339" to="n316" name="Zakrzowiecka" type="highway.residential" numLanes="1" speed="8.33"/>
  <edge id="zakrzowiecka.2" from="n339" to="n344" name="Zakrzowiecka" type="highway.residential" numLanes="1" speed="8.33"/>
  <edge id="-zakrzowiecka.2" from="n344" to="n339" name="Zakrzowiecka" type="highway.residential" numLanes="1" speed="8.33"/>

  <edge id="parkowa.1" from="n300" to="n317" name="Parkowa" type="highway.residential" numLanes="1" speed="8.33"/>
  <edge id="-parkowa.1" from="n317" to="n300" name="Parkowa" type="highway.residential" numLanes="1" speed="8.33"/>

  <edge id="wapienna.1" from="n332" to="n341" name="Wapienna" type="highway.residential" numLanes="1" speed="8.33"/>
  <edge id="-wapienna.1" from="n341" to="n332" name="Wapienna" type="highway.residential" numLanes="1" speed="8.33"/>
  <edge id="wapienna.2" from="n341" to="n351" name="Wapienna" type="highway.residential" numLanes="1" speed="8.33"/>
  <edge id="-wapienna.2" from="n351" to="n341" name="Wapienna" type="highway.residential" numLanes="1" speed="8.33"/>

  <edge id="kamieniarska.1" from="n341" to="n343" name="Kamieniarska" type="highway.residential" numLanes="1" speed="8.33"/>
  <edge id="-kamieniarska.1" from="n343" to="n341" name="Kamieniarska" type="highway.residential" numLanes="1" speed="8.33"/>

  <edge id="przewoz.1" from="n305" to="n312" name="Przewóz" type="highway.residential" numLanes="1" speed="8.33"/>
  <edge id="-przewoz.1" from="n312" to="n305" name="Przewóz" type="highway.residential" numLanes="1" speed="8.33"/>
  <edge id="przewoz.2" from="n312" to="n320" name="Przewóz" type="highway.residential" numLanes="1" speed="8.33"/>
  <edge id="-przewoz.2" from="n320" to="n312" name="Przewóz" type="highway.residential" numLanes="1" speed="8.33"/>

  <edge id="seniorow_lotnictwa.1" from="n83" to="n74" name="Seniorów Lotnictwa" type="highway.residential" numLanes="1" speed="8.33"/>
  <edge id="-seniorow_lotnictwa.1" from="n74" to="n83" name="Seniorów Lotnictwa" type="highway.residential" numLanes="1" speed="8.33"/>
  <edge id="seniorow_lotnictwa.2" from="n74" to="n105" name="Seniorów Lotnictwa" type="highway.residential" numLanes="1" speed="8.33"/>
  <edge id="-seniorow_lotnictwa.2" from="n105" to="n74" name="Seniorów Lotnictwa" type="highway.residential" numLanes="1" speed="8.33"/>

  <edge id="dzielskiego.1" from="n58" to="n55" name="Dzielskiego" type="highway.residential" numLanes="1" speed="8.33"/>
  <edge id="-dzielskiego.1" from="n55" to="n58" name="Dzielskiego" type="highway.residential" numLanes="1" speed="8.33"/>
  <edge id="dzielskiego.2" from="n55" to="n29" name="Dzielskiego" type="highway.residential" numLanes="1" speed="8.33"/>
  <edge id="-dzielskiego.2" from="n29" to="n55" name="Dzielskiego" type="highway.residential" numLanes="1" speed="8.33"/>

  <edge id="spadochroniarzy.1" from="n55" to="n74" name="Spadochroniarzy" type="highway.residential" numLanes="1" speed="8.33"/>
  <edge id="-spadochroniarzy.1" from="n74" to="n55" name="Spadochroniarzy" type="highway.residential" numLanes="1" speed="8.33"/>

  <edge id="smolensk.1" from="n205" to="n197" name="Smoleńsk" type="highway.residential" numLanes="1" speed="8.33"/>
  <edge id="-smolensk.1" from="n197" to="n205" name="Smoleńsk" type="highway.residential" numLanes="1" speed="8.33"/>
  <edge id="smolensk.2" from="n197" to="n198" name="Smoleńsk" type="highway.residential" numLanes="1" speed="8.33"/>
  <edge id="-smolensk.2" from="n198" to="n197" name="Smoleńsk" type="highway.residential" numLanes="1" speed="8.33"/>

  <edge id="friedleina.1" from="n85" to="n64" name="Friedleina" type="highway.residential" numLanes="1" speed="8.33"/>
  <edge id="-friedleina.1" from="n64" to="n85" name="Friedleina" type="highway.residential" numLanes="1" speed="8.33"/>
  <edge id="friedleina.2" from="n64" to="n53" name="Friedleina" type="highway.residential" numLanes="1" speed="8.33"/>
  <edge id="-friedleina.2" from="n53" to="n64" name="Friedleina" type="highway.residential" numLanes="1" speed="8.33"/>

  <edge id="przybyszewskiego.1" from="n110" to="n98" name="Przybyszewskiego" type="highway.residential" numLanes="1" speed="8.33"/>
  <edge id="-przybyszewskiego.1" from="n98" to="n110" name="Przybyszewskiego" type="highway.residential" numLanes="1" speed="8.33"/>
  <edge id="przybyszewskiego.2" from="n98" to="n76" name="Przybyszewskiego" type="highway.residential" numLanes="1" speed="8.33"/>
  <edge id="-przybyszewskiego.2" from="n76" to="n98" name="Przybyszewskiego" type="highway.residential" numLanes="1" speed="8.33"/>

  <edge id="lojasiewicza.1" from="n339" to="n353" name="Łojasiewicza" type="highway.residential" numLanes="1" speed="8.33" shape="19.90300,50.03350 19.90650,50.03050 19.91200,50.02950"/>
  <edge id="-lojasiewicza.1" from="n353" to="n339" name="Łojasiewicza" type="highway.residential" numLanes="1" speed="8.33" shape="19.91200,50.02950 19.90650,50.03050 19.90300,50.03350"/>

  <edge id="rynek_glowny.1" from="n181" to="n173" name="Rynek Główny" type="highway.pedestrian" numLanes="1" speed="2.78"/>
  <edge id="-rynek_glowny.1" from="n173" to="n181" name="Rynek Główny" type="highway.pedestrian" numLanes="1" speed="2.78"/>
  <edge id="rynek_glowny.2" from="n173" to="n176" name="Rynek Główny" type="highway.pedestrian" numLanes="1" speed="2.78"/>
  <edge id="-rynek_glowny.2" from="n176" to="n173" name="Rynek Główny" type="highway.pedestrian" numLanes="1" speed="2.78"/>
  <edge id="rynek_glowny.3" from="n176" to="n186" name="Rynek Główny" type="highway.pedestrian" numLanes="1" speed="2.78"/>
  <edge id="-rynek_glowny.3" from="n186" to="n176" name="Rynek Główny" type="highway.pedestrian" numLanes="1" speed="2.78"/>
  <edge id="rynek_glowny.4" from="n186" to="n181" name="Rynek Główny" type="highway.pedestrian" numLanes="1" speed="2.78"/>
  <edge id="-rynek_glowny.4" from="n181" to="n186" name="Rynek Główny" type="highway.pedestrian" numLanes="1" speed="2.78"/>

  <edge id="florianska.1" from="n176" to="n149" name="Floriańska" type="highway.pedestrian" numLanes="1" speed="2.78"/>
  <edge id="-florianska.1" from="n149" to="n176" name="Floriańska" type="highway.pedestrian" numLanes="1" speed="2.78"/>

  <edge id="slawkowska.1" from="n173" to="n144" name="Sławkowska" type="highway.pedestrian" numLanes="1" speed="2.78"/>
  <edge id="-slawkowska.1" from="n144" to="n173" name="Sławkowska" type="highway.pedestrian" numLanes="1" speed="2.78"/>

  <edge id="szewska.1" from="n181" to="n166" name="Szewska" type="highway.pedestrian" numLanes="1" speed="2.78"/>
  <edge id="-szewska.1" from="n166" to="n181" name="Szewska" type="highway.pedestrian" numLanes="1" speed="2.78"/>

  <edge id="wislna.1" from="n181" to="n198" name="Wiślna" type="highway.pedestrian" numLanes="1" speed="2.78"/>
  <edge id="-wislna.1" from="n198" to="n181" name="Wiślna" type="highway.pedestrian" numLanes="1" speed="2.78"/>

  <edge id="grodzka.1" from="n186" to="n200" name="Grodzka" type="highway.pedestrian" numLanes="1" speed="2.78"/>
  <edge id="-grodzka.1" from="n200" to="n186" name="Grodzka" type="highway.pedestrian" numLanes="1" speed="2.78"/>
  <edge id="grodzka.2" from="n200" to="n232" name="Grodzka" type="highway.pedestrian" numLanes="1" speed="2.78" shape="19.93800,50.05850 19.93840,50.05650 19.93930,50.05430"/>
  <edge id="-grodzka.2" from="n232" to="n200" name="Grodzka" type="highway.pedestrian" numLanes="1" speed="2.78" shape="19.93930,50.05430 19.93840,50.05650 19.93800,50.05850"/>

  <edge id="sienna.1" from="n176" to="n194" name="Sienna" type="highway.pedestrian" numLanes="1" speed="2.78" shape="19.93920,50.06220 19.94080,50.06060 19.94260,50.05930"/>
  <edge id="-sienna.1" from="n194" to="n176" name="Sienna" type="highway.pedestrian" numLanes="1" speed="2.78" shape="19.94260,50.05930 19.94080,50.06060 19.93920,50.06220"/>

  <edge id="mikolajska.1" from="n176" to="n182" name="Mikołajska" type="highway.pedestrian" numLanes="1" speed="2.78"/>
  <edge id="-mikolajska.1" from="n182" to="n176" name="Mikołajska" type="highway.pedestrian" numLanes="1" speed="2.78"/>

  <edge id="franciszkanska.1" from="n198" to="n200" name="Franciszkańska" type="highway.pedestrian" numLanes="1" speed="2.78"/>
  <edge id="-franciszkanska.1" from="n200" to="n198" name="Franciszkańska" type="highway.pedestrian" numLanes="1" speed="2.78"/>

  <edge id="dominikanska.1" from="n200" to="n209" name="Dominikańska" type="highway.pedestrian" numLanes="1" speed="2.78"/>
  <edge id="-dominikanska.1" from="n209" to="n200" name="Dominikańska" type="highway.pedestrian" numLanes="1" speed="2.78"/>
</edges>
