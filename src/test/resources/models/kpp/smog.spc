#INCLUDE atoms
#DEFVAR
  O = O;  O3 = 3O;  NO = N + O;  NO2 = N + 2O;
  VOC = IGNORE;  RO2 = IGNORE;
#DEFFIX
  M = IGNORE;
