% Writes octave.txt, so that the reader is tested against Octave itself.
A=[1 2 3 4;5 0 7 8;9 10 11 12;2 1 0 3;6 5 4 100;1 1 2 7];
S=sparse([1 2 3 4 6 8 8],[1 5 2 3 4 6 1],[1.5 -2 .1 4e-3 1e5 6 -7.25],8,6);
I=int16(A);
F=single(A);
B=A>4;
L=S!=0;
D=diag([1 2 3]);
P=eye(3)(:,[2 3 1]);
Q=eye(3)([2 3 1],:);
r=0:0.1:0.3;
k=2.5;
t="a\n# name: k";
c={1,"x",[1 2]};
s.t.A=A;
s.note="hi";
z=[1+i 2];
f=@(x) x+k;
g=@sin;
n=[1 NaN];
e=[];
cube=ones(2,2,2);
u=struct("a",{1,2});
m=["ab";"cd"];
tr=true;
last=[7;8];
save_header_format_string("# Created by Octave 7.3.0");
save octave.txt A S I F B L D P Q r k t c s z f g n e cube u m tr last
