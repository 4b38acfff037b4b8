%%
a   return 1;
